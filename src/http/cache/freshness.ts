import type { Exchange, Reply } from '../exchange.js';
import { type Directives, durationOf, parseCacheControl, toMilliseconds } from './cache-control.js';
import type { Entry, Freshness } from './entry.js';

// RFC 9110 §5.6.7: the three forms of a date. `Date.parse` alone would accept much more, and read "3600" as a year.
const IMF_DATE = /^[a-z]{3}, \d\d [a-z]{3} \d{4} \d\d:\d\d:\d\d GMT$/i;
const RFC_850_DATE = /^[a-z]{6,9}, \d\d-[a-z]{3}-\d\d \d\d:\d\d:\d\d GMT$/i;
const ASCTIME_DATE = /^[a-z]{3} [a-z]{3} [ \d]\d \d\d:\d\d:\d\d \d{4}$/i;

/** RFC 9111 §4.2. */
export function freshnessOf(headers: Reply['headers'], requestedAt: number): Freshness {
  const directives = parseCacheControl(headers['cache-control']);
  // §4.2.3: the time in transit adds to `Age`. `Date` is not compared with our clock, as either may be wrong.
  // §5.1: of several ages the first counts, and one that is not a number is ignored.
  const generatedAt = requestedAt - toMilliseconds(headers.age ?? '');
  const freshUntil = generatedAt + lifetimeOf(headers, directives, requestedAt);
  // §4.2.4: these two directives forbid the stale use that RFC 5861 would allow.
  const mayBeStale = !directives.has('must-revalidate') && !directives.has('no-cache');
  const staleUntil = (name: string): number => freshUntil + (mayBeStale ? (durationOf(directives, name) ?? 0) : 0);
  return {
    generatedAt,
    freshUntil,
    revalidateUntil: staleUntil('stale-while-revalidate'),
    errorUntil: staleUntil('stale-if-error'),
  };
}

/** RFC 9111 §4.2.1. The guess that §4.2.2 allows is never made, because it would show old state. */
function lifetimeOf({ expires, date = '' }: Reply['headers'], directives: Directives, requestedAt: number): number {
  // §5.2.2.4: `no-cache` with a list of fields may be treated like `no-cache` alone.
  if (directives.has('no-cache')) return 0;
  const maxAge = durationOf(directives, 'max-age');
  if (maxAge !== undefined || expires === undefined) return maxAge ?? 0;
  // §5.3: an invalid `Expires` means that the response has expired.
  return Math.max(0, parseHttpDate(expires) - (Date.parse(date) || requestedAt)) || 0;
}

function parseHttpDate(text: string): number {
  if (ASCTIME_DATE.test(text)) return Date.parse(`${text} GMT`);
  return IMF_DATE.test(text) || RFC_850_DATE.test(text) ? Date.parse(text) : Number.NaN;
}

/** Whether the request forbids using the entry without asking the server. RFC 9111 §5.2.1. */
export function needsRevalidation(
  { cacheMode, headers }: Pick<Exchange, 'cacheMode' | 'headers'>,
  entry: Entry,
): boolean {
  if (cacheMode !== 'default') return true;
  if (headers['cache-control'] === undefined) return false;
  const directives = parseCacheControl(headers['cache-control']);
  const now = Date.now();
  return (
    directives.has('no-cache') ||
    now - entry.generatedAt >= (durationOf(directives, 'max-age') ?? Infinity) ||
    entry.freshUntil - now < (durationOf(directives, 'min-fresh') ?? -Infinity)
  );
}

/** RFC 9111 §4: a response that was not validated says how old it is. */
export function withAge(reply: Reply, age: number): Reply {
  return { ...reply, headers: { ...reply.headers, age: String(age) } };
}

/** In whole seconds. */
export function ageOf({ generatedAt }: Entry): number {
  return Math.max(0, Math.floor((Date.now() - generatedAt) / 1000));
}
