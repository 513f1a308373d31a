import type { AnyKind, Kind } from './api/kind.js';
import { Client } from './client/client.js';
import type { ClientOptions } from './client/options.js';
import { createSession, type Platform } from './client/wiring.js';
import { browserTransport } from './http/transport-browser.js';
import { invalidOption } from './model/errors.js';
import type { RootLocation } from './navigation/root.js';
import { parseUrl } from './support/url.js';

export * from './client/portable.js';

const browser: Platform = {
  inBrowser: true,
  transport({ fetch = (url, init) => globalThis.fetch(url, init), dispatcher }, maxBytes) {
    if (dispatcher) throw invalidOption('dispatcher', 'works only in Node');
    return browserTransport(fetch, maxBytes);
  },
  // Nothing here can interrupt a regular expression, so a pattern that might stall the page is left to the server.
  matchRisky: () => undefined,
};

/**
 * A client for the API at `root`, which may be relative to the page. It does no I/O.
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
  const page = (globalThis as { location?: { href: string } }).location?.href;
  return new Client(createSession(typeof root === 'string' ? (parseUrl(root, page) ?? root) : root, options, browser));
}
