import { withoutUndefined } from '../../support/values.js';
import type { Exchange, Layer, Reply } from '../exchange.js';

const ABOUT_STORED_BYTES = /^(?:content-(?:length|encoding|type|range|md5)|etag)$/;

/** RFC 9111 §4.3.1. */
export function withValidators(exchange: Exchange, stored: Reply): Exchange {
  const { etag, 'last-modified': modified } = stored.headers;
  const headers = withoutUndefined({ ...exchange.headers, 'if-none-match': etag, 'if-modified-since': modified });
  return { ...exchange, headers: headers as Exchange['headers'] };
}

/** RFC 9111 §4.3.4 and §3.2: a 304 renews the stored headers, apart from those that describe the stored bytes. */
export function freshen(stored: Reply, notModified: Reply): Reply {
  const { age: _, ...kept } = stored.headers;
  const renewed = Object.entries(notModified.headers).filter(([name]) => !ABOUT_STORED_BYTES.test(name));
  // The parsed document includes the `Link` header's links.
  const hasSameLinks = (notModified.headers.link ?? kept.link) === kept.link;
  return {
    ...stored,
    headers: { ...kept, ...Object.fromEntries(renewed) },
    memo: hasSameLinks ? stored.memo : {},
    setCookies: notModified.setCookies,
    middlewareHeaders: notModified.middlewareHeaders,
  };
}

/** When a read distrusts the client's own cache, tells a CDN to ask the origin too. RFC 9111 §5.2.1.1 and §5.2.1.4. */
export const reachOrigin: Layer = (next) => (exchange) => {
  const { cacheMode, write, headers } = exchange;
  if (cacheMode === 'default' || write || headers['cache-control'] !== undefined) return next(exchange);
  // Express never answers `no-cache` with a 304, so a conditional request uses the milder directive.
  const isConditional = (headers['if-none-match'] ?? headers['if-modified-since']) !== undefined;
  return next({ ...exchange, headers: { ...headers, 'cache-control': isConditional ? 'max-age=0' : 'no-cache' } });
};
