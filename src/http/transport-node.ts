import type { Dispatcher } from 'undici';
import type { Send } from './exchange.js';
import { type Fetch, fetchTransport } from './transport-fetch.js';
import { undiciTransport } from './transport-undici.js';

/** The transport in Node: the user's `fetch` if there is one, or else undici. */
export function nodeTransport(options: { fetch?: Fetch | undefined; dispatcher?: unknown }, maxBytes: number): Send {
  if (options.fetch) return fetchTransport(options.fetch, maxBytes, false);
  return undiciTransport(options.dispatcher as Dispatcher | undefined, maxBytes);
}
