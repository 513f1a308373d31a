import type { Reply } from '../exchange.js';
import { parseCacheControl } from './cache-control.js';
import type { Freshness } from './entry.js';
import { namesIn } from './variant.js';

// RFC 9110 §15.1: the successes and redirects that may be stored without a stated lifetime.
const CACHEABLE_BY_DEFAULT = new Set([200, 203, 204, 300, 301, 308]);
const REDIRECTS = new Set([300, 301, 302, 307, 308]);
const HOP_BY_HOP = /^(?:connection|keep-alive|te|transfer-encoding|upgrade|proxy-(?:connection|auth.+))$/;

export function hasValidator({ headers }: Reply): boolean {
  return headers.etag !== undefined || headers['last-modified'] !== undefined;
}

/** RFC 9111 §3. */
export function isStorable({ status, headers }: Reply): boolean {
  // Errors are never stored, so that healing always gets a real answer. A 202 is unfinished, and a 206 partial (§3.3).
  const isComplete = status < 300 ? status !== 202 && status !== 206 : REDIRECTS.has(status);
  // §4.1: `Vary: *` matches no later request.
  return isComplete && !parseCacheControl(headers['cache-control']).has('no-store') && !headers.vary?.includes('*');
}

/** Whether a storable response could answer a later request, by itself or after validation. */
export function isReusable(reply: Reply, { revalidateUntil, errorUntil }: Freshness): boolean {
  if (Math.max(revalidateUntil, errorUntil) > Date.now()) return true;
  const { 'cache-control': directives, expires } = reply.headers;
  return hasValidator(reply) && (CACHEABLE_BY_DEFAULT.has(reply.status) || (directives ?? expires) !== undefined);
}

/** RFC 9111 §3.1: the headers that describe one connection are not stored. */
export function withoutHopByHopHeaders(headers: Reply['headers']): Reply['headers'] {
  const listed = namesIn(headers.connection);
  return Object.fromEntries(
    Object.entries(headers).filter(([name]) => !HOP_BY_HOP.test(name) && !listed.includes(name)),
  );
}
