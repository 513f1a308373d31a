import { Client } from './client/client.js';
import type { ClientOptions } from './client/options.js';
import { createSession, type Platform } from './client/wiring.js';
import { matchWithTimeLimit } from './forms/pattern-node.js';
import { fetchTransport } from './http/transport-fetch.js';
import { undiciTransport } from './http/transport-undici.js';
import type { AnyKind, Kind } from './navigation/kind.js';
import type { RootLocation } from './navigation/root.js';

export * from './client/portable.js';
export { fileStore } from './http/file-store.js';

const node: Platform = {
  inBrowser: false,
  transport: ({ fetch, dispatcher }, maxBytes) =>
    fetch
      ? fetchTransport(fetch, maxBytes, false)
      : undiciTransport(dispatcher as Parameters<typeof undiciTransport>[0], maxBytes),
  matchRisky: matchWithTimeLimit,
};

/** A client for the API at `root`. It does no I/O; a wrong option throws `INVALID_OPTION`. */
export function createClient<Api extends Kind = AnyKind>(root: RootLocation, options: ClientOptions = {}): Client<Api> {
  return new Client(createSession(root, options, node));
}
