import { Lru } from '../../support/lru.js';

/** Directives by their names in lower case. One with no argument has an empty string. */
export type Directives = ReadonlyMap<string, string>;

const DIRECTIVE = /([^\s,;="]+)(?:\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^\s,;]*)))?/g;
const NO_DIRECTIVES: Directives = new Map();
// A server sends the same few values again and again, and each reply's is read several times.
const parsed = new Lru<Directives>(20_000);

/** RFC 9111 §5.2. Of a repeated directive, the first counts (§4.2.1). */
export function parseCacheControl(header: string | undefined): Directives {
  if (header === undefined) return NO_DIRECTIVES;
  const known = parsed.get(header);
  if (known) return known;
  const directives = new Map<string, string>();
  for (const [, name = '', quoted, token] of header.toLowerCase().matchAll(DIRECTIVE)) {
    if (!directives.has(name)) directives.set(name, quoted ?? token ?? '');
  }
  return parsed.set(header, directives, header.length + 100);
}

/** A directive's duration in milliseconds, or undefined if the directive is absent. */
export function durationOf(directives: Directives, name: string): number | undefined {
  const seconds = directives.get(name);
  return seconds === undefined ? undefined : toMilliseconds(seconds);
}

/** RFC 9111 §1.2.2: seconds are capped at 2^31. Text that does not begin with a digit counts as 0. */
export function toMilliseconds(seconds: string): number {
  return /^\d/.test(seconds) ? Math.min(Number.parseInt(seconds, 10), 2 ** 31) * 1000 : 0;
}
