import { Client } from './client/client.js';
import type { ClientOptions } from './client/options.js';
import { createSession, type Platform } from './client/wiring.js';
import { fetchTransport } from './http/transport-fetch.js';
import { invalidOption } from './model/errors.js';
import type { AnyKind, Kind } from './navigation/kind.js';
import type { RootLocation } from './navigation/root.js';
import { parseUrl } from './support/url.js';

export * from './client/portable.js';

const browser: Platform = {
  inBrowser: true,
  transport({ fetch = (url, init) => globalThis.fetch(url, init), dispatcher }, maxBytes) {
    if (dispatcher) throw invalidOption('dispatcher', 'works only in Node');
    return fetchTransport(fetch, maxBytes, true);
  },
  // Nothing here can interrupt a regular expression, so a pattern that might stall the page is left to the server.
  matchRisky: () => undefined,
};

/** A client for the API at `root`, which may be relative to the page. It does no I/O. */
export function createClient<Api extends Kind = AnyKind>(root: RootLocation, options: ClientOptions = {}): Client<Api> {
  const page = (globalThis as { location?: { href: string } }).location?.href;
  return new Client(createSession(typeof root === 'string' ? (parseUrl(root, page) ?? root) : root, options, browser));
}
