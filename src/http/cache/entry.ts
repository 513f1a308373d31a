import type { Reply } from '../exchange.js';

/** A stored response. The times are in milliseconds since the epoch. */
export interface Entry {
  /** Stands for the request headers that it answers. */
  variant: string;
  reply: Reply;
  receivedAt: number;
  freshUntil: number;
  /** Until then it may be served while it is revalidated in the background. */
  revalidateUntil: number;
  /** Until then it may be served when the server fails. */
  errorUntil: number;
  /** The reply as a fresh hit gives it, made once. */
  hit?: Reply;
}

/** Where entries live. One key holds the variants of one URL. */
export interface Shelf {
  /** Other clients may read it, so its keys and entries must tell no secret. */
  isShared: boolean;
  get(key: string): readonly Entry[] | Promise<readonly Entry[]>;
  set(key: string, entries: readonly Entry[]): void | Promise<void>;
  delete(key: string): void | Promise<void>;
}

// Errors are never stored, so that healing always gets a real answer.
const STORABLE = new Set([200, 203, 204, 300, 301, 302, 307, 308]);
// With no digits it still outranks `Expires`, and means stale.
const MAX_AGE = /(?:^|[\s,;])max-age\s*=\s*"?(\d*)/;

export function hasValidator({ headers }: Reply): boolean {
  return headers.etag !== undefined || headers['last-modified'] !== undefined;
}

/** An entry, if the response may be stored and could be used again. `keepAll` is for offline use. */
export function toEntry(reply: Reply, variant: string, receivedAt: number, keepAll: boolean): Entry | undefined {
  const { status, headers } = reply;
  const directives = headers['cache-control']?.toLowerCase() ?? '';
  if (directives.includes('no-store') || !STORABLE.has(status) || headers.vary?.includes('*')) return undefined;

  const lifetime = directives.includes('no-cache')
    ? 0
    : (directive(directives, MAX_AGE) ?? untilExpiry(reply, receivedAt));
  const freshUntil = receivedAt + lifetime - Math.max(0, Number.parseInt(headers.age ?? '', 10) || 0) * 1000;
  const grace = (pattern: RegExp): number =>
    /must-revalidate|no-cache/.test(directives) ? 0 : (directive(directives, pattern) ?? 0);
  const revalidateUntil = freshUntil + grace(/stale-while-revalidate\s*=\s*"?(\d+)/);
  const errorUntil = freshUntil + grace(/stale-if-error\s*=\s*"?(\d+)/);
  const isUseful = keepAll || hasValidator(reply) || Math.max(revalidateUntil, errorUntil) > receivedAt;
  return isUseful ? { variant, reply, receivedAt, freshUntil, revalidateUntil, errorUntil } : undefined;
}

/** A directive's seconds, in milliseconds. */
function directive(directives: string, pattern: RegExp): number | undefined {
  const seconds = pattern.exec(directives)?.[1];
  return seconds === undefined ? undefined : Number(seconds) * 1000;
}

/** By the server's own clock. A server that states no lifetime gets none: a guessed one would show old state. */
function untilExpiry({ headers: { expires = '', date = '' } }: Reply, receivedAt: number): number {
  // `Date.parse` would read "0" or "3600" as a year.
  if (!/\d:\d/.test(expires)) return 0;
  return Math.max(0, Date.parse(expires) - (Date.parse(date) || receivedAt)) || 0;
}
