import { type Auth, bearer, oauth2, type Store } from '../../index.js';
import { expandVariables, isVariable } from '../config/variables.js';
import { readStoredLogin, type StoredLogin, withLoginLock, writeStoredLogin } from './stored-login.js';

/** The client secret itself, where it was given as `$NAME`. */
export function clientSecretOf(name: string, given: string | undefined): string | undefined {
  return given !== undefined && isVariable(given) ? expandVariables(given, `The login to @${name}`) : given;
}

/** The credentials of a stored login. The library renews them, so that only `relway login` loads openid-client. */
export function renewingAuth(name: string, login: StoredLogin): Auth {
  const { tokenUrl, clientId, clientAuth, params, firstRefreshToken, isClientCredentials, tokens } = login;
  if (!isClientCredentials && firstRefreshToken === undefined) return bearer(tokens.token);
  return oauth2({
    tokenUrl,
    clientId,
    clientSecret: clientSecretOf(name, login.clientSecret),
    clientAuth,
    params,
    refreshToken: firstRefreshToken,
    store: tokensOf(name, login),
    lock: (_, work) => withLoginLock(name, work),
  });
}

/** The login's file as a store with one value, whatever the key. */
function tokensOf(name: string, opened: StoredLogin): Store {
  async function current(): Promise<StoredLogin> {
    const login = await readStoredLogin(name);
    // A shell that stays open may go on with a newer login, but never with one for another server or client.
    const isSame = (['origin', 'tokenUrl', 'clientId'] as const).every((key) => login?.[key] === opened[key]);
    if (!login || !isSame) throw new Error(`the login to @${name} has ended`);
    return login;
  }
  return {
    get: async () => JSON.stringify((await current()).tokens),
    set: async (_, value) => writeStoredLogin(name, { ...(await current()), tokens: JSON.parse(value) }),
    // `oauth2` replaces tokens and never deletes them. `relway logout` deletes the file.
    delete() {},
  };
}
