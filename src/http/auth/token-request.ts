import { RelwayError } from '../../model/errors.js';
import type { HttpRequest, HttpResponse } from '../../model/message.js';
import { decodeText } from '../../support/text.js';
import { isRecord, type Values, withoutUndefined } from '../../support/values.js';
import { base64 } from './simple.js';
import type { KeptToken } from './token-keeper.js';

/** A token endpoint, and who asks it for what. */
export interface TokenEndpoint {
  tokenUrl: string;
  clientId: string;
  clientSecret?: string;
  scope?: string;
  params?: Record<string, string>;
  clientAuth?: 'header' | 'body';
}

/** The refresh token grant (RFC 6749 §6), or without a refresh token the client credentials grant (§4.4.2). */
export function tokenRequest(endpoint: TokenEndpoint, refreshToken: string | undefined): HttpRequest {
  const { tokenUrl, clientId, clientSecret, scope, params, clientAuth = 'header' } = endpoint;
  // §2.3: a client authenticates in one way only.
  const inHeader = clientAuth === 'header' && clientSecret !== undefined;
  const form = withoutUndefined({
    ...params,
    grant_type: refreshToken ? 'refresh_token' : 'client_credentials',
    refresh_token: refreshToken,
    scope,
    ...(inHeader ? {} : { client_id: clientId, client_secret: clientSecret }),
  });
  const headers: Record<string, string> = {
    accept: 'application/json',
    'content-type': 'application/x-www-form-urlencoded',
  };
  // §2.3.1: the id and the secret are form-encoded before they are joined.
  const formEncoded = (text: string): string => new URLSearchParams({ v: text }).toString().slice(2);
  if (inHeader) headers.authorization = `Basic ${base64(`${formEncoded(clientId)}:${formEncoded(clientSecret)}`)}`;
  const body = new URLSearchParams(form as Record<string, string>).toString();
  return { method: 'POST', url: tokenUrl, headers, body };
}

/** An error response (RFC 6749 §5.2), which some servers send with the status 200. A redirect is not followed. */
export function isRefusal(response: HttpResponse): boolean {
  if (response.status >= 300) return true;
  const answer = readTokenResponse(response);
  return Boolean(answer.error) && !answer.access_token;
}

/** The access token of a response to a request that left at `sentAt`. */
export function accessTokenIn(answer: Values, url: string, sentAt: number): KeptToken {
  const { access_token: token, token_type: type, expires_in: seconds } = answer;
  if (typeof token !== 'string' || token === '') {
    const details = { url, remedy: 'auth', advice: 'Check "tokenUrl".' } as const;
    throw new RelwayError('MALFORMED_DOCUMENT', `${url} sent no JSON with an access_token.`, details);
  }
  // §7.1: a client must not use a token whose type it does not understand. Some servers leave the type out.
  if (type && String(type).toLowerCase() !== 'bearer') {
    const message = `${url} sent a token whose token_type is ${JSON.stringify(type)}, and relway can use only Bearer tokens.`;
    throw new RelwayError('MALFORMED_DOCUMENT', message, { url });
  }
  const lifetime = Number(seconds) * 1000;
  return { token, expiresAt: lifetime > 0 ? sentAt + lifetime : undefined };
}

/** The members of a token response (RFC 6749 §5.1). A body that is no JSON object has none. */
export function readTokenResponse({ body, headers }: HttpResponse): Values {
  try {
    const answer: unknown = JSON.parse(decodeText(body, headers['content-type']));
    return isRecord(answer) ? answer : {};
  } catch {
    return {};
  }
}
