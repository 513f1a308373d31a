import type { AnyKind, Kind } from './api/kind.js';
import { Client } from './client/client.js';
import type { ClientOptions } from './client/options.js';
import { createSession, type Platform } from './client/wiring.js';
import { matchWithTimeLimit } from './forms/pattern-node.js';
import { type CookieJar, cookies } from './http/cookies.js';
import { nodeTransport } from './http/transport-node.js';
import type { RootLocation } from './navigation/root.js';

export * from './client/portable.js';
export { type FileStore, type FileStoreOptions, fileStore } from './http/file-store.js';

const createCookieJar = async (): Promise<CookieJar> => new (await import('tough-cookie')).CookieJar();

const node: Platform = {
  inBrowser: false,
  transport: nodeTransport,
  cookies: (jar, telemetry) => cookies(jar === true ? createCookieJar : () => jar, telemetry),
  matchRisky: matchWithTimeLimit,
};

/**
 * A client for the API at `root`. It does no I/O.
 *
 * @example
 * ```ts
 * import { bearer, createClient } from 'relway';
 *
 * const shop = createClient('https://shop.example/', { auth: bearer(token) });
 * const orders = await shop.follow('orders');
 * ```
 * @throws `INVALID_OPTION` for a wrong option.
 */
export function createClient<Api extends Kind = AnyKind>(root: RootLocation, options: ClientOptions = {}): Client<Api> {
  return new Client(createSession(root, options, node));
}
