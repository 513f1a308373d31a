import { aHeaderValue, aString, must } from '../../support/checks.js';
import { TOKEN } from '../../support/http-syntax.js';
import { callUser } from '../call-user.js';
import { toBinaryString } from '../store.js';
import { type Auth, type Credential, toAuth } from './scheme.js';
import { bearerCredential, keepTokens } from './token-keeper.js';

/** What a token function gives: the token, or the token and the seconds that it lasts. A JWT's `exp` is read too. */
export type Token = string | { token: string; expiresIn?: number };

/**
 * `Authorization: Bearer`. A function's token is kept until it expires or gets a 401, and then it is asked again.
 * If the function throws, the call that needed the token fails with `NETWORK_ERROR`.
 *
 * @throws `INVALID_OPTION` for a token that is empty or cannot go in a header.
 * @example
 * ```ts
 * import { bearer, createClient } from 'relway';
 *
 * const shop = createClient('https://shop.example/', { auth: bearer(token) });
 * ```
 */
export function bearer(token: string | (() => Token | Promise<Token>)): Auth {
  if (typeof token !== 'function')
    return fixed('bearer', 'authorization', bearerCredential(token, 'auth'), token.trim());
  const keeper = keepTokens(async ({ timeout }, abandoned) => {
    const given = await callUser('auth', token, timeout, abandoned);
    const { token: value, expiresIn } =
      typeof given === 'object' && given ? given : { token: given, expiresIn: undefined };
    return { token: value, expiresAt: expiresIn === undefined ? undefined : Date.now() + expiresIn * 1000 };
  });
  return toAuth('bearer', { secrets: [], ...keeper });
}

/**
 * `Authorization: Basic`, in UTF-8 (RFC 7617).
 *
 * @throws `INVALID_OPTION` for a user name with a colon.
 * @example
 * ```ts
 * import { basic, createClient } from 'relway';
 *
 * const shop = createClient('https://shop.example/', { auth: basic('ann', token) });
 * ```
 */
export function basic(user: string, password: string): Auth {
  must('a user name with no colon', (name) => typeof name === 'string' && !name.includes(':'))(user, 'auth.user');
  must('a string', (text) => typeof text === 'string')(password, 'auth.password');
  const encoded = base64(`${user}:${password}`);
  return fixed('basic', 'authorization', { value: `Basic ${encoded}` }, encoded, password);
}

/**
 * A key in a header of your choice.
 *
 * @throws `INVALID_OPTION` for a name or a value that cannot go in a header.
 * @example
 * ```ts
 * import { apiKey, createClient } from 'relway';
 *
 * const shop = createClient('https://shop.example/', { auth: apiKey('X-Api-Key', token) });
 * ```
 */
export function apiKey(header: string, value: string): Auth {
  must('a header name', (name) => typeof name === 'string' && TOKEN.test(name))(header, 'auth.header');
  aString(value, 'auth.value');
  aHeaderValue(value, 'auth.value');
  return fixed('apiKey', header.toLowerCase(), { value }, value);
}

function fixed(name: Auth['scheme'], header: string, credential: Credential, ...secrets: string[]): Auth {
  return toAuth(name, { header, secrets, current: () => credential, renew: async () => credential });
}

export function base64(text: string): string {
  return btoa(toBinaryString(new TextEncoder().encode(text)));
}
