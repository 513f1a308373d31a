import { limitExceeded } from '../model/errors.js';
import { isSafeMethod } from '../support/http-syntax.js';
import { requestUrl } from '../support/url.js';
import type { Exchange, Layer, Reply } from './exchange.js';

const REDIRECTS = new Set([301, 302, 303, 307, 308]);
const ABOUT_ONE_REQUEST = /^(?:content-|if-|range$|idempotency-key$)/;

/** Follows redirects above the other layers, so that trust, credentials and the cache are judged for each hop. */
export function redirect(limit: number): Layer {
  return (next) => async (first) => {
    let exchange = first;
    let viaCachedRedirect = false;
    for (let hops = 0; ; hops++) {
      const reply = await next(exchange);
      const url = REDIRECTS.has(reply.status) ? locationOf(reply) : undefined;
      if (url === undefined)
        return hops === 0 ? reply : { ...reply, viaCachedRedirect, isResultOfWrite: exchange.method !== first.method };
      if (hops === limit) throw limitExceeded('redirects', `More than ${limit} redirects start`, first.url);
      viaCachedRedirect ||= reply.cached !== undefined;
      // A 301 says that the target has moved, not that the write happened: turning it into a GET would lose the write.
      const isResult = reply.status === 303 || (reply.status === 302 && exchange.method === 'POST');
      exchange = isResult && !isSafeMethod(exchange.method) ? readOf(exchange, url) : { ...exchange, url };
    }
  };
}

export function locationOf({ headers, url }: Reply, header = 'location'): string | undefined {
  const location = headers[header];
  if (!location) return undefined;
  // Header bytes arrive as Latin-1, but a server that skips percent-encoding means UTF-8.
  const encoded = location.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`);
  return requestUrl(encoded, url);
}

function readOf(write: Exchange, url: string): Exchange {
  return {
    ...write,
    method: 'GET',
    url,
    headers: withoutOneOffHeaders(write.headers),
    body: undefined,
    write: undefined,
    isConfidential: false,
    cacheMode: 'revalidate',
  };
}

export function withoutOneOffHeaders(headers: Record<string, string>): Record<string, string> {
  return Object.fromEntries(Object.entries(headers).filter(([name]) => !ABOUT_ONE_REQUEST.test(name)));
}
