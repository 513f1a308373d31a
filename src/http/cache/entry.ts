import type { Exchange, Reply } from '../exchange.js';

/** What selects a stored response. */
export interface CacheKey {
  url: string;
  /** Stands for the credential of the client's `auth`. */
  identity: string;
  /** Stands for the request headers, apart from those for tracing. */
  variant: string;
  headers: Exchange['headers'];
}

/** The times are in milliseconds since the epoch. */
export interface Freshness {
  /** When the server made the response. Its age counts from then. */
  generatedAt: number;
  freshUntil: number;
  /** Until then it may be served while it is revalidated in the background. */
  revalidateUntil: number;
  /** Until then it may be served when the server fails. */
  errorUntil: number;
}

/** A stored response. */
export interface Entry extends Freshness {
  reply: Reply;
  requestedAt: number;
  /** Orders its request among other requests and invalidations. See `nextSequence`. */
  sequence: number;
  /** An invalidation of any of these makes it out of date. See `Invalidations`. */
  scopes: readonly string[];
  /** The reply as the last fresh hit gave it, which is reused while its `Age` stays the same. */
  hit?: { age: number; reply: Reply };
}

/** Where entries live. No method fails. */
export interface CacheStore {
  get(key: CacheKey): Entry | undefined | Promise<Entry | undefined>;
  /** Replaces the key's entry, or removes it when `entry` is undefined. */
  set(key: CacheKey, entry: Entry | undefined): void | Promise<void>;
  /** Follows up an invalidation that `Invalidations` has recorded. */
  invalidate(invalidation: Invalidation): void | Promise<void>;
}

export interface Invalidation {
  sequence: number;
  scopes: readonly string[];
  /** The URLs that were named, whose entries can be deleted at once. */
  urls: readonly string[];
  /** The writer's, if it is known. */
  identity: string | undefined;
}

export const MAX_VARIANTS = 8;
