import * as openid from 'openid-client';
import { type Dispatcher, fetch, type RequestInit } from 'undici';
import { messageOf } from '../../support/printable.js';
import { isRecord } from '../../support/values.js';
import { isLocalHost, toUrl } from '../address.js';
import { createDispatcher } from '../connection/dispatcher.js';
import { proxiesInEnvironment } from '../connection/proxy.js';
import { readTls } from '../connection/tls.js';
import { UsageError } from '../errors.js';
import type { ConnectionFlags } from '../flags.js';
import type { StoredLogin } from './stored-login.js';

/** A client of an authorization server, and how it reaches that server. */
export interface OAuthClient {
  clientId: string;
  clientSecret: string | undefined;
  dispatcher: Dispatcher | undefined;
  /** In milliseconds. */
  timeout: number | undefined;
}

/** RFC 6749 §3.1 and §3.2 require TLS, so plain http is taken only for a server on this machine or a private network. */
export function readIssuer(typed: string): URL {
  const url = new URL(toUrl(typed));
  if (url.protocol === 'http:' && !isLocalHost(url.hostname))
    throw new UsageError(`The issuer ${url.origin} must use https, as passwords and tokens pass through it.`);
  return url;
}

/** The issuer is reached with the API's own proxy and certificates. */
export async function issuerDispatcher(issuer: string, flags: ConnectionFlags): Promise<Dispatcher | undefined> {
  const ownOrigins = [new URL(issuer).origin];
  return createDispatcher({
    ...(await readTls(flags)),
    proxyFor: proxiesInEnvironment(),
    ownOrigins,
    timeout: flags.timeout,
  });
}

/** Reads the server's metadata: by OpenID Connect Discovery, or else by RFC 8414. */
export async function discover(issuer: URL, client: OAuthClient): Promise<openid.ServerMetadata> {
  const read = (algorithm: 'oidc' | 'oauth2'): Promise<openid.Configuration> =>
    openid.discovery(issuer, client.clientId, undefined, undefined, {
      algorithm,
      timeout: secondsFor(client),
      execute: issuer.protocol === 'http:' ? [openid.allowInsecureRequests] : [],
      [openid.customFetch]: fetchThrough(client),
    });
  try {
    const found = await read('oidc').catch((error: unknown) => {
      const wasAnswered = typeof Object((error as Error).cause).status === 'number';
      return wasAnswered ? read('oauth2').catch(() => Promise.reject(error)) : Promise.reject(error);
    });
    return found.serverMetadata();
  } catch (cause) {
    throw new Error(`The issuer ${issuer.href} could not be discovered: ${reasonOf(cause)}.`, { cause });
  }
}

/** RFC 8414 §2: a server that lists no methods takes the secret by HTTP Basic. */
export function clientAuthFor({
  token_endpoint_auth_methods_supported: methods,
}: openid.ServerMetadata): StoredLogin['clientAuth'] {
  return !methods || methods.includes('client_secret_basic') ? 'header' : 'body';
}

export function configure(
  server: openid.ServerMetadata,
  client: OAuthClient,
  clientAuth: StoredLogin['clientAuth'],
): openid.Configuration {
  const { clientId, clientSecret } = client;
  const withSecret = clientAuth === 'header' ? openid.ClientSecretBasic : openid.ClientSecretPost;
  const config = new openid.Configuration(
    server,
    clientId,
    undefined,
    clientSecret ? withSecret(clientSecret) : openid.None(),
  );
  config[openid.customFetch] = fetchThrough(client);
  config.timeout = secondsFor(client);
  const { protocol, hostname } = new URL(server.issuer);
  if (protocol === 'http:' && isLocalHost(hostname)) openid.allowInsecureRequests(config);
  return config;
}

const secondsFor = ({ timeout = 30_000 }: OAuthClient): number => Math.ceil(timeout / 1000);

function fetchThrough({ dispatcher }: OAuthClient): openid.CustomFetch {
  return (url, init) => fetch(url, { ...(init as RequestInit), dispatcher }) as unknown as Promise<Response>;
}

/** Why openid-client failed: the server's own words where it gave any, else the innermost cause. */
export function reasonOf(failure: unknown): string {
  const { error, error_description: description, cause } = Object(failure) as Record<string, unknown>;
  if (typeof error === 'string') return typeof description === 'string' ? `${error} (${description})` : error;
  if (failure instanceof openid.WWWAuthenticateChallengeError)
    return failure.cause[0]?.parameters.error
      ? reasonOf(failure.cause[0].parameters)
      : `the server answered ${failure.status}`;
  if (cause instanceof Error) return reasonOf(cause);
  const { status, url, attribute, body } = Object(cause) as Record<string, unknown>;
  if (typeof status === 'number') return `${url} gave ${status}${status === 200 ? ', and no JSON' : ''}`;
  if (attribute === 'issuer' && isRecord(body)) return `it calls itself ${body.issuer}`;
  return messageOf(failure);
}
