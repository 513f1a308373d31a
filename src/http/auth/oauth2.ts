import { invalidOption } from '../../model/errors.js';
import { aFunction, anObject, aStore, aString, oneOf, shape } from '../../support/checks.js';
import { tryRequestUrl } from '../../support/url.js';
import type { Store } from '../store.js';
import { Grant } from './grant.js';
import type { Lock } from './lock.js';
import { type Auth, toAuth } from './scheme.js';
import { keepTokens } from './token-keeper.js';
import { TokenStore } from './token-store.js';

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
  /**
   * Lets one process at a time renew the tokens in `store`. Processes that share a rotating refresh token need it.
   * @defaultValue the store's own `lock`, which `fileStore` has
   */
  lock?: Lock;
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
  lock: aFunction,
});

/**
 * Bearer tokens by OAuth 2's client credentials or refresh token grant, renewed as they expire. A call fails with an
 * `HttpError` when the token endpoint refuses, and with `MALFORMED_DOCUMENT` when it sends no Bearer token.
 *
 * @throws `INVALID_OPTION` for a wrong option.
 * @example
 * ```ts
 * import { createClient, fileStore, oauth2 } from 'relway';
 *
 * const auth = oauth2({
 *   tokenUrl: 'https://id.example/token',
 *   clientId: 'shop',
 *   refreshToken: token,
 *   store: fileStore('.tokens'),
 * });
 * const shop = createClient('https://shop.example/', { auth });
 * ```
 */
export function oauth2(options: OAuth2Options): Auth {
  checkOptions(options, 'auth');
  aString(options.clientId, 'auth.clientId');
  const tokenUrl = tryRequestUrl(options.tokenUrl);
  if (!tokenUrl) throw invalidOption('auth.tokenUrl', 'must be an absolute http or https URL');
  const { clientId, clientSecret, scope, params, clientAuth, refreshToken, store, lock } = options;
  if (lock && !store) throw invalidOption('auth.lock', 'needs a "store", through which the processes share the tokens');

  const identity = JSON.stringify([tokenUrl, clientId, clientSecret, scope, params, refreshToken]);
  // A rotated refresh token must still be found after the secret or the scope has changed, so its key has neither.
  const storedAs = refreshToken ? JSON.stringify([tokenUrl, clientId, refreshToken]) : identity;
  const grant = new Grant({
    endpoint: { tokenUrl, clientId, clientSecret, scope, params, clientAuth },
    firstRefreshToken: refreshToken,
    store: store && new TokenStore(store, storedAs, identity),
    lock: lock ?? (typeof store?.lock === 'function' ? store.lock.bind(store) : undefined),
  });
  const secrets = [clientSecret, refreshToken].filter((secret) => secret !== undefined);
  const keeper = keepTokens((context, abandoned) => grant.nextTokens(context, abandoned));
  return toAuth('oauth2', { secrets, identity, ...keeper });
}
