import { Warning } from '../model/warning.js';
import { essenceOf, isJsonType } from '../support/http-syntax.js';
import { type Dispatcher, fetch as undiciFetch } from '../support/undici.js';
import type { Send } from './exchange.js';
import { type Fetch, type FetchPlatform, fetchTransport } from './transport-fetch.js';
import { undiciTransport, withDefaultHeaders } from './transport-undici.js';

const NODE: FetchPlatform = {
  initOf({ headers, isStreamed }) {
    // `fetch` cannot tell a whole compressed body from a part of one, so a download asks for none.
    const sent = withDefaultHeaders(isStreamed ? { 'accept-encoding': 'identity', ...headers } : headers);
    // `fetch` adds `Cache-Control: no-cache` to a conditional request that has no such header (Fetch §4.6), and Express
    // then never answers 304. `max-age=0` asks for the same revalidation (RFC 9111 §5.2.1.1).
    if (sent['if-none-match'] ?? sent['if-modified-since']) sent['cache-control'] ??= 'max-age=0';
    return { headers: sent, redirect: 'manual' };
  },
  streamsBlobs: true,
  checkDecoded({ status, headers, stream, url }) {
    // A part of a JSON document fails to parse, so it needs no warning.
    if (status >= 300 || (!stream && isJsonType(essenceOf(headers['content-type'])))) return undefined;
    const message = `The body of ${url} was decompressed by a custom fetch, which does not report a missing end. It may be incomplete.`;
    return new Warning('BAD_ENCODING', message);
  },
};

// nock 14 and msw 2 set this global while they intercept `fetch`.
const FETCH_INTERCEPTOR = Symbol.for('fetch-interceptor');

/** The transport in Node, Bun and Deno: the user's own `fetch` or dispatcher if there is one, or else undici. */
export function nodeTransport(options: { fetch?: Fetch | undefined; dispatcher?: unknown }, maxBytes: number): Send {
  if (options.fetch && !isUndiciFetch(options.fetch)) return fetchTransport(options.fetch, maxBytes, NODE);
  const undici = undiciTransport(options.dispatcher as Dispatcher | undefined, maxBytes);
  if (options.fetch ?? options.dispatcher) return undici;
  // A test that mocks `fetch` must not reach the real server. Its mocks may start after the client was made.
  const mocked = fetchTransport((url, init) => globalThis.fetch(url, init), maxBytes, NODE);
  return (exchange) => (FETCH_INTERCEPTOR in globalThis ? mocked(exchange) : undici(exchange));
}

/**
 * Node's unpatched `fetch` is undici on the process's dispatcher, so relway calls that dispatcher itself. The `fetch`
 * in between would accept half of a compressed body, and keep a copy of each upload in memory.
 */
function isUndiciFetch(fetch: Fetch): boolean {
  return fetch === (undiciFetch as unknown) || String(fetch).includes("require('internal/deps/undici/undici')");
}
