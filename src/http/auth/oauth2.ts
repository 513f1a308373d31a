import { hasCode, invalidOption, RelwayError } from '../../model/errors.js';
import type { HttpResponse } from '../../model/message.js';
import { anObject, aStore, aString, oneOf, shape } from '../../support/checks.js';
import { decodeText } from '../../support/text.js';
import { tryRequestUrl } from '../../support/url.js';
import { isRecord, type Values, withoutUndefined } from '../../support/values.js';
import type { Store } from '../store.js';
import { type Auth, type AuthContext, toAuth } from './scheme.js';
import { base64 } from './simple.js';
import { keepTokens } from './token-keeper.js';
import { type Tokens, tokenStore } from './token-store.js';

/** How to get tokens from an OAuth 2 server. */
export interface OAuth2Options {
  /** The token endpoint. */
  tokenUrl: string;
  clientId: string;
  /** Leave it out for a public client. */
  clientSecret?: string;
  /** Scopes, with spaces between them. */
  scope?: string;
  /** Selects the refresh token grant. Without it, the grant is client credentials. */
  refreshToken?: string;
  /** Further parameters of each token request, such as `audience` or `resource`. */
  params?: Record<string, string>;
  /**
   * Where the client's id and secret go.
   * @defaultValue `'header'`
   */
  clientAuth?: 'header' | 'body';
  /** Keeps the tokens, a rotated refresh token included, across restarts. They are stored in the clear. */
  store?: Store;
}

const checkOptions = shape({
  tokenUrl: aString,
  clientId: aString,
  clientSecret: aString,
  scope: aString,
  refreshToken: aString,
  params: anObject,
  clientAuth: oneOf('header', 'body'),
  store: aStore,
});

/** Bearer tokens by OAuth 2's client credentials or refresh token grant, renewed as they expire. */
export function oauth2(options: OAuth2Options): Auth {
  checkOptions(options, 'auth');
  aString(options.clientId, 'auth.clientId');
  const url = tryRequestUrl(options.tokenUrl);
  if (!url) throw invalidOption('auth.tokenUrl', 'must be an absolute http or https URL');
  const { clientId, clientSecret, scope, params, refreshToken: firstRefreshToken } = options;
  const identity = JSON.stringify([url, clientId, clientSecret, scope, params, firstRefreshToken]);
  const saved = options.store && tokenStore(options.store, identity);
  let latest: Tokens | undefined;

  async function grant(context: AuthContext, refreshToken: string | undefined): Promise<Tokens> {
    if (!refreshToken) return requestTokens(url as string, options, context, undefined);
    try {
      return await requestTokens(url as string, options, context, refreshToken);
    } catch (error) {
      // A refresh token that came with client credentials is only a convenience.
      if (firstRefreshToken || !hasCode(error, 'HTTP_ERROR')) throw error;
      return grant(context, undefined);
    }
  }

  const keeper = keepTokens(async (context) => {
    // Another process may have renewed the tokens, and spent the refresh token that this one holds.
    const stored = await saved?.load(context);
    const isNews = stored && stored.savedAt > (latest?.savedAt ?? 0) && stored.token !== latest?.token;
    if (isNews) latest = stored;
    if (!isNews || (stored.expiresAt ?? Infinity) <= Date.now()) {
      latest = await grant(context, latest?.refreshToken ?? firstRefreshToken);
      await saved?.save(context, latest);
    }
    return latest as Tokens;
  });
  const secrets = [clientSecret, firstRefreshToken].filter((secret) => secret !== undefined);
  return toAuth('oauth2', { secrets, identity, ...keeper });
}

async function requestTokens(
  url: string,
  options: OAuth2Options,
  context: AuthContext,
  refreshToken: string | undefined,
): Promise<Tokens> {
  const { clientId, clientSecret, scope, params, clientAuth = 'header' } = options;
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
  // RFC 6749 has both parts form-encoded before they are joined.
  const formEncoded = (text: string): string => new URLSearchParams({ v: text }).toString().slice(2);
  if (inHeader) headers.authorization = `Basic ${base64(`${formEncoded(clientId)}:${formEncoded(clientSecret)}`)}`;
  const { secrets } = context.telemetry;
  secrets.addHeaders(headers);
  secrets.add(refreshToken ?? '');

  const savedAt = Date.now();
  const body = new URLSearchParams(form as Record<string, string>).toString();
  const answer = readAnswer(await context.send({ method: 'POST', url, headers, body }));
  const { access_token: token, refresh_token: rotated, expires_in: expiresIn } = answer;
  if (typeof token !== 'string' || token === '') {
    throw new RelwayError('MALFORMED_DOCUMENT', `${url} sent no JSON with an access_token. Check "tokenUrl".`, { url });
  }
  const expiresAt = Number(expiresIn) > 0 ? savedAt + Number(expiresIn) * 1000 : undefined;
  return { token, expiresAt, savedAt, refreshToken: typeof rotated === 'string' && rotated ? rotated : refreshToken };
}

function readAnswer({ body, headers }: HttpResponse): Values {
  try {
    const answer: unknown = JSON.parse(decodeText(body, headers['content-type']));
    return isRecord(answer) ? answer : {};
  } catch {
    return {};
  }
}
