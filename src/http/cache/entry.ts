import CachePolicy from 'http-cache-semantics';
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
// A server that states no lifetime gets none: a guessed one would show callers old state.
const PRIVATE_AND_EXPLICIT = { shared: false, cacheHeuristic: 0, immutableMinTimeToLive: 0 };

export function hasValidator({ headers }: Reply): boolean {
  return headers.etag !== undefined || headers['last-modified'] !== undefined;
}

/** An entry, if the response may be stored and could be used again. `keepAll` is for offline use. */
export function toEntry(reply: Reply, variant: string, receivedAt: number, keepAll: boolean): Entry | undefined {
  const { status, headers } = reply;
  const directives = headers['cache-control']?.toLowerCase();
  const isUseful = keepAll || hasValidator(reply);
  if (!STORABLE.has(status) || headers.vary?.includes('*')) return undefined;
  if (directives === undefined && headers.expires === undefined) {
    const expired = { freshUntil: 0, revalidateUntil: 0, errorUntil: 0 };
    return isUseful ? { variant, reply, receivedAt, ...expired } : undefined;
  }
  if (directives?.includes('no-store')) return undefined;

  const response = {
    status,
    headers: { date: new Date(receivedAt).toUTCString(), ...headers, 'cache-control': directives },
  };
  const policy = new CachePolicy({ headers: {} }, response, PRIVATE_AND_EXPLICIT);
  const freshUntil = receivedAt + (policy.maxAge() - (Number.parseInt(headers.age ?? '', 10) || 0)) * 1000;
  const mayGoStale = directives !== undefined && !/must-revalidate|no-cache/.test(directives);
  const grace = (pattern: RegExp): number => (mayGoStale ? Number(pattern.exec(directives)?.[1] ?? 0) * 1000 : 0);
  const revalidateUntil = freshUntil + grace(/stale-while-revalidate="?(\d+)/);
  const errorUntil = freshUntil + grace(/stale-if-error="?(\d+)/);
  if (!isUseful && Math.max(revalidateUntil, errorUntil) <= receivedAt) return undefined;
  return { variant, reply, receivedAt, freshUntil, revalidateUntil, errorUntil };
}
