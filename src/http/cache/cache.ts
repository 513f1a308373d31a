import { isUnreachable } from '../../model/errors.js';
import { tryRequestUrl } from '../../support/url.js';
import { withoutUndefined } from '../../support/values.js';
import type { Cancellation } from '../cancellation.js';
import type { RequestEvent } from '../events.js';
import { type Exchange, type Layer, perHeaders, type Reply, type Send, type Write } from '../exchange.js';
import type { Store } from '../store.js';
import { Catalogue, type Owner } from './catalogue.js';
import { type Entry, toEntry } from './entry.js';
import { memoryShelf } from './memory-shelf.js';
import { storeShelf } from './store-shelf.js';

/** Where responses are kept, and when they may stand in for the server. */
export interface CacheOptions {
  /**
   * Keep entries here instead of in memory. Several clients and processes may share it.
   * @defaultValue a bounded store in memory
   */
  store?: Store;
  /**
   * Keep every response that is not `no-store`, and serve it, marked `stale`, when the server cannot be reached.
   * @defaultValue `false`
   */
  offline?: boolean;
  /**
   * The bound of the store in memory. A body counts four times, for its parsed form.
   * @defaultValue 32 MiB
   */
  maxBytes?: number;
  /**
   * Milliseconds to wait for `store` before going on without it.
   * @defaultValue 500
   */
  timeout?: number;
  /** Sets this client's entries apart in `store`, when it is known by middleware, a client certificate or a cookie. */
  partition?: string;
}

export interface CacheContext extends Owner {
  lifetime: Cancellation;
  /** A browser revalidates by itself, and a validator that we add would need a CORS preflight. */
  sendsValidators: boolean;
}

// It holds a socket open, so it must not delay the end of a script for long.
const BACKGROUND_TIMEOUT = 2000;
const SERVER_FAULTS = new Set([500, 502, 503, 504]);
const NOT_A_VARIANT = /^(?:cache-control|traceparent|tracestate|baggage|x-(?:request|correlation)-id)$/;

/**
 * Any header may be a credential, so requests that differ in one never share an entry, whatever `Vary` says.
 * Undefined when the caller's own headers ask to go past the cache.
 */
export function variantOf(headers: Exchange['headers']): string | undefined {
  let variant = '';
  for (const name of Object.keys(headers).sort()) {
    if (name === 'range' || name.startsWith('if-')) return undefined;
    if (!NOT_A_VARIANT.test(name)) variant += `${name}:${headers[name]}\n`;
  }
  return headers['cache-control']?.includes('no-store') ? undefined : variant;
}

export function asksForRevalidation({ 'cache-control': directives }: Exchange['headers']): boolean {
  return directives !== undefined && /no-cache|max-age=0/.test(directives);
}

/** What a read found before it asked the server. */
interface Lookup {
  next: Send;
  variant: string;
  entry: Entry | undefined;
  /** How many writes had ended by then. */
  writes: number;
}

/** A private cache, by RFC 9111. */
export class HttpCache {
  readonly #catalogue: Catalogue;
  readonly #offline: boolean;
  readonly #keepsPassing: boolean;
  readonly #context: CacheContext;
  readonly #variantOf = perHeaders(variantOf);
  readonly #revalidating = new Set<string>();

  constructor(options: CacheOptions, context: CacheContext) {
    const { store, partition, offline = false, timeout = 500, maxBytes = 32 * 1024 * 1024 } = options;
    const shelf = store ? storeShelf({ store, timeout, offline, ...context }) : memoryShelf(maxBytes);
    this.#catalogue = new Catalogue(shelf, partition, context);
    this.#offline = offline;
    this.#context = context;
    this.#keepsPassing = offline || store !== undefined;
  }

  readonly layer: Layer = (next) => (exchange) => {
    if (exchange.write) return this.#write(next, exchange, exchange.write);
    const variant = exchange.method === 'GET' ? this.#variantOf(exchange.headers) : undefined;
    return variant === undefined ? next(exchange) : this.#read(next, exchange, variant);
  };

  /** A fresh success that has been read before, if there is one in memory. */
  recall(read: RequestEvent, variant: string | undefined): Reply | undefined {
    const entry = variant === undefined ? undefined : this.#catalogue.findNow(read.url, variant);
    const isReady = entry?.reply.memo.parsed !== undefined && entry.reply.status < 300 && Date.now() < entry.freshUntil;
    return isReady ? this.#hit(read, entry) : undefined;
  }

  async #read(next: Send, exchange: Exchange, variant: string): Promise<Reply> {
    const { writes } = this.#catalogue;
    const found = this.#catalogue.find(exchange, variant);
    const entry = found instanceof Promise ? await found : found;
    const lookup = { next, variant, entry, writes };

    const asksServer = exchange.cacheMode !== 'default' || asksForRevalidation(exchange.headers);
    if (entry && !asksServer && Date.now() < entry.freshUntil) return this.#hit(exchange, entry);
    if (entry && !asksServer && Date.now() < entry.revalidateUntil) {
      this.#revalidateLater(exchange, lookup);
      return this.#stale(exchange, entry);
    }

    const standIn = exchange.cacheMode === 'reload' ? undefined : entry;
    const coversErrors = (): boolean => !asksServer && Date.now() < (standIn?.errorUntil ?? 0);
    try {
      const reply = await this.#fetch(exchange, lookup);
      return standIn && SERVER_FAULTS.has(reply.status) && coversErrors() ? this.#stale(exchange, standIn) : reply;
    } catch (error) {
      const isCovered = isUnreachable(error) && !exchange.cancellation.reason && (this.#offline || coversErrors());
      if (standIn && isCovered) return this.#stale(exchange, standIn);
      throw error;
    }
  }

  /** Evicts whatever the answer is: after a lost reply or a conflict, the stored copy is suspect too. */
  async #write(next: Send, exchange: Exchange, write: Write): Promise<Reply> {
    const { evicts, ledger } = write;
    let reply: Reply | undefined;
    try {
      reply = await next(exchange);
      return reply;
    } finally {
      if (ledger.outcome !== 'not-sent') {
        const { location, 'content-location': content } = reply?.headers ?? {};
        const urls = [
          exchange.url,
          ...evicts,
          tryRequestUrl(location, exchange.url),
          tryRequestUrl(content, exchange.url),
        ];
        write.evictAgain = () =>
          this.#catalogue.evict(
            exchange,
            [...new Set(urls)].filter((url) => url !== undefined),
          );
        await write.evictAgain();
      }
    }
  }

  async #fetch(exchange: Exchange, { next, variant, entry, writes }: Lookup): Promise<Reply> {
    const known = this.#context.sendsValidators && exchange.cacheMode !== 'reload' ? entry?.reply : undefined;
    const received = await next(withValidators(exchange, known));
    const isUnchanged = known !== undefined && received.status === 304;
    const reply = isUnchanged ? refreshed(known, received) : received;
    this.#context.telemetry.cache(exchange, isUnchanged ? 'revalidated' : 'miss');

    if (exchange.isPassing && !entry && !this.#keepsPassing) return reply;
    const latest = toEntry(reply, variant, Date.now(), this.#offline);
    const isOutdated = entry !== undefined && (reply.status < 400 || reply.status === 404 || reply.status === 410);
    if (latest || isOutdated) await this.#catalogue.replace(exchange, variant, latest, writes);
    return reply;
  }

  #revalidateLater(exchange: Exchange, lookup: Lookup): void {
    const key = `${exchange.url} ${lookup.variant}`;
    if (this.#revalidating.has(key)) return;
    this.#revalidating.add(key);
    const timeout = Math.min(exchange.timeout, BACKGROUND_TIMEOUT);
    const done = (): boolean => this.#revalidating.delete(key);
    this.#fetch({ ...exchange, timeout, isBackground: true, cancellation: this.#context.lifetime }, lookup).then(
      done,
      done,
    );
  }

  #hit(read: RequestEvent, entry: Entry): Reply {
    this.#context.telemetry.cache(read, 'hit');
    entry.hit ??= { ...entry.reply, cached: 'fresh' };
    return entry.hit;
  }

  #stale(exchange: Exchange, entry: Entry): Reply {
    this.#context.telemetry.cache(exchange, 'stale');
    return { ...entry.reply, cached: 'stale' };
  }
}

function withValidators(exchange: Exchange, known: Reply | undefined): Exchange {
  if (!known) return exchange;
  const { etag, 'last-modified': modified } = known.headers;
  return {
    ...exchange,
    headers: withoutUndefined({
      ...exchange.headers,
      'if-none-match': etag,
      'if-modified-since': modified,
    }) as Exchange['headers'],
  };
}

/** A 304 renews the headers, but for those that describe the stored bytes. */
function refreshed(known: Reply, { headers, middlewareHeaders }: Reply): Reply {
  const { age: _, ...kept } = known.headers;
  const renewed = Object.entries(headers).filter(([name]) => !/^content-(?:length|encoding|type)$/.test(name));
  const hasSameLinks = (headers.link ?? kept.link) === kept.link;
  return {
    ...known,
    headers: { ...kept, ...Object.fromEntries(renewed) },
    memo: hasSameLinks ? known.memo : {},
    middlewareHeaders,
  };
}
