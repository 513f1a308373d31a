import { isUnreachable } from '../../model/errors.js';
import { Warning } from '../../model/warning.js';
import { before } from '../../support/url.js';
import type { Cancellation } from '../cancellation.js';
import type { RequestEvent } from '../events.js';
import { type Exchange, type Layer, perHeaders, type Reply, type Send, type Write } from '../exchange.js';
import type { Identity } from '../identity.js';
import { isPlainRead } from '../share.js';
import type { Telemetry } from '../telemetry.js';
import type { CacheKey, CacheStore, Entry } from './entry.js';
import { ageOf, freshnessOf, needsRevalidation, withAge } from './freshness.js';
import { EVERYTHING, Invalidations } from './invalidations.js';
import { MemoryCacheStore } from './memory-cache-store.js';
import type { CacheOptions } from './options.js';
import { type PendingRead, PendingReads } from './pending-reads.js';
import { linkTargets, type ResolveHref, urlsChangedBy } from './related-urls.js';
import { SharedCacheStore } from './shared-cache-store.js';
import { isReusable, isStorable, withoutHopByHopHeaders } from './storable.js';
import { freshen, withValidators } from './validation.js';
import { variantOf } from './variant.js';

export type { CacheOptions };

export interface CacheContext {
  telemetry: Telemetry;
  lifetime: Cancellation;
  identity: Identity;
  /** The client's `headers` that look like credentials. */
  secretHeaders: string;
  /** A browser revalidates by itself, and a validator that we add would need a CORS preflight. */
  sendsValidators: boolean;
  resolveHref: ResolveHref;
}

/** A read, and what the cache had for it. */
interface Lookup {
  exchange: Exchange;
  key: CacheKey;
  entry: Entry | undefined;
}

// A background request holds a socket open, so it must not delay the end of a script for long.
const BACKGROUND_TIMEOUT = 2000;
// RFC 5861 §4.
const SERVER_ERRORS = new Set([500, 502, 503, 504]);
const NEEDS_PARTITION =
  'Middleware adds a credential, so nothing is kept in the cache store until "cache.partition" is set.';

/** A private cache, by RFC 9111. */
export class HttpCache {
  readonly invalidations = new Invalidations();
  readonly #store: CacheStore;
  readonly #options: CacheOptions;
  readonly #context: CacheContext;
  readonly #variantOf = perHeaders(variantOf);
  readonly #pending = new PendingReads();
  readonly #revalidating = new Set<string>();

  constructor(options: CacheOptions, context: CacheContext) {
    const { store, partition = '', offline = false, timeout = 500, maxBytes = 32 * 1024 * 1024 } = options;
    const shared = { partition, offline, timeout, invalidations: this.invalidations, scopesOf: this.#scopesOf };
    this.#store = store ? new SharedCacheStore({ ...context, ...shared, store }) : new MemoryCacheStore(maxBytes);
    this.#options = { ...options };
    this.#context = context;
    if (store) context.identity.onHidden(() => context.telemetry.warn(new Warning('STORE_FAILED', NEEDS_PARTITION)));
  }

  readonly layer: Layer = (next) => (exchange) => {
    if (exchange.write) return this.#write(next, exchange, exchange.write);
    const isCacheable = isPlainRead(exchange) && !this.#context.identity.isHidden;
    const variant = isCacheable ? this.#variantOf(exchange.headers) : undefined;
    return variant === undefined ? next(exchange) : this.#read(next, exchange, variant);
  };

  /** Forgets a URL, with any query and with the pages of its collection. With no URL, it forgets everything. */
  evict(url?: string): Promise<void> {
    return this.#invalidate(url === undefined ? undefined : [url], this.#context.identity.current());
  }

  /** A fresh success that has been parsed before, if there is one in memory. */
  getFresh(read: RequestEvent, headers: Exchange['headers']): Reply | undefined {
    const identity = this.#context.identity.current();
    const variant = this.#variantOf(headers);
    if (!(this.#store instanceof MemoryCacheStore) || identity === undefined || variant === undefined) return undefined;
    const entry = this.#usable(this.#store.get({ url: read.url, identity, variant, headers }), read.url);
    const isReady = entry?.reply.memo.parsed !== undefined && entry.reply.status < 300 && Date.now() < entry.freshUntil;
    return isReady && !needsRevalidation({ cacheMode: 'default', headers }, entry) ? this.#hit(read, entry) : undefined;
  }

  /** RFC 9111 §4. */
  async #read(next: Send, exchange: Exchange, variant: string): Promise<Reply> {
    const { url, headers, pageOf } = exchange;
    if (pageOf !== undefined) this.invalidations.addPage(url, pageOf);
    const identity = this.#context.identity.of(exchange);
    const key = { url, headers, variant, identity: typeof identity === 'string' ? identity : await identity };
    const found = this.#store.get(key);
    const entry = this.#usable(found instanceof Promise ? await found : found, url);
    const lookup = { exchange, key, entry };
    if (!entry || exchange.cacheMode === 'reload') return this.#fetch(next, lookup);

    const mustAsk = needsRevalidation(exchange, entry);
    if (!mustAsk && Date.now() < entry.freshUntil) return this.#hit(exchange, entry);
    // A guess that is dropped must leave no trace, so it starts no background request.
    if (!mustAsk && !exchange.guess && Date.now() < entry.revalidateUntil) {
      this.#revalidateInBackground(next, lookup);
      return this.#stale(exchange, entry);
    }

    // §4.2.4: a stale entry stands in for the server only where `stale-if-error` or the user allows it.
    const coversErrors = (): boolean => !mustAsk && Date.now() < entry.errorUntil;
    try {
      const reply = await this.#fetch(next, lookup);
      const isCovered = SERVER_ERRORS.has(reply.status) && coversErrors();
      return isCovered && this.#usable(entry, url) ? this.#stale(exchange, entry) : reply;
    } catch (error) {
      const isCovered =
        isUnreachable(error) && !exchange.cancellation.reason && (this.#options.offline || coversErrors());
      if (isCovered && this.#usable(entry, url)) return this.#stale(exchange, entry);
      throw error;
    }
  }

  async #fetch(next: Send, lookup: Lookup): Promise<Reply> {
    const read = this.#pending.start(lookup.key);
    try {
      const reply = await this.#askServer(next, lookup);
      await this.#save(lookup, read, reply);
      return reply;
    } finally {
      this.#pending.end(read);
    }
  }

  /** RFC 9111 §4.3. */
  async #askServer(next: Send, { exchange, key, entry }: Lookup): Promise<Reply> {
    const { telemetry, identity, sendsValidators } = this.#context;
    const stored = sendsValidators && exchange.cacheMode !== 'reload' ? entry?.reply : undefined;
    let reply = await next(stored ? withValidators(exchange, stored) : exchange);
    if (stored && reply.status === 304) {
      if (!identity.isHidden && (reply.sentAs ?? key.identity) === key.identity) {
        telemetry.cache(exchange, 'revalidated');
        return freshen(stored, reply);
      }
      // The request went out with another credential. Two users' copies may have the same ETag.
      reply = await next(exchange);
    }
    telemetry.cache(exchange, 'miss');
    return reply;
  }

  #save({ exchange, key, entry }: Lookup, read: PendingRead, reply: Reply): void | Promise<void> {
    // Other errors say nothing about the resource, so its entry stays.
    if (reply.status >= 400 && reply.status !== 404 && reply.status !== 410) return;
    this.#pending.overtakeEarlier(read);
    const { offline, store } = this.#options;
    if (read.isOvertaken || (exchange.skipsMemoryCache && !entry && !offline && !store)) return;
    const isKept = isStorable(reply) && !this.#context.identity.mayDependOnMiddleware(reply, exchange);
    const latest = isKept ? this.#usable(this.#toEntry(read, reply), key.url) : undefined;
    // The credential may have changed since the look-up, so the reply is filed under the one that was sent.
    if (latest || entry) return this.#store.set({ ...key, identity: reply.sentAs ?? key.identity }, latest);
  }

  #toEntry({ key, requestedAt, sequence }: PendingRead, reply: Reply): Entry | undefined {
    const freshness = freshnessOf(reply.headers, requestedAt);
    if (!this.#options.offline && !isReusable(reply, freshness)) return undefined;
    const stored = { ...reply, headers: withoutHopByHopHeaders(reply.headers) };
    return { reply: stored, requestedAt, sequence, scopes: this.#scopesOf(key.url, reply), ...freshness };
  }

  readonly #scopesOf = (url: string, reply: Reply): string[] => [
    ...this.invalidations.scopesOf(url),
    ...linkTargets(reply, 'inv-by', this.#context.resolveHref).map((target) => before('?', target)),
  ];

  #usable(entry: Entry | undefined, url: string): Entry | undefined {
    return entry && !this.#context.identity.isHidden && !this.invalidations.isOutdated(entry, url) ? entry : undefined;
  }

  /** RFC 5861 §3. */
  #revalidateInBackground(next: Send, { exchange, key, entry }: Lookup): void {
    const name = `${key.url} ${key.identity}\n${key.variant}`;
    if (this.#revalidating.has(name)) return;
    this.#revalidating.add(name);
    const timeout = Math.min(exchange.timeout, BACKGROUND_TIMEOUT);
    const background = { ...exchange, timeout, isBackground: true, cancellation: this.#context.lifetime };
    const done = (): boolean => this.#revalidating.delete(name);
    this.#fetch(next, { exchange: background, key, entry }).then(done, done);
  }

  /** RFC 9111 §4.4 asks for this after a success. After a lost reply or a conflict, the stored copy is suspect too. */
  async #write(next: Send, exchange: Exchange, write: Write): Promise<Reply> {
    let reply: Reply | undefined;
    try {
      reply = await next(exchange);
      return reply;
    } finally {
      if (write.ledger.outcome !== 'not-sent') {
        const urls = urlsChangedBy(exchange, write, reply, this.#context.resolveHref);
        write.evictAgain = () => this.#invalidate(urls, reply?.sentAs ?? this.#context.identity.current());
        await write.evictAgain();
      }
    }
  }

  async #invalidate(urls: string[] | undefined, identity: string | undefined): Promise<void> {
    const unique = [...new Set(urls)];
    const scopes = urls ? [...new Set(unique.flatMap((url) => this.invalidations.scopesOf(url)))] : [EVERYTHING];
    const sequence = this.invalidations.add(scopes);
    await this.#store.invalidate({ sequence, scopes, urls: unique, identity });
  }

  #hit(read: RequestEvent, entry: Entry): Reply {
    this.#context.telemetry.cache(read, 'hit');
    const age = ageOf(entry);
    if (entry.hit?.age !== age) entry.hit = { age, reply: { ...withAge(entry.reply, age), cached: 'fresh' } };
    return entry.hit.reply;
  }

  #stale(exchange: Exchange, entry: Entry): Reply {
    this.#context.telemetry.cache(exchange, 'stale');
    return { ...withAge(entry.reply, ageOf(entry)), cached: 'stale' };
  }
}
