import { Warning } from '../../model/warning.js';
import { Lru } from '../../support/lru.js';
import { looksSecret } from '../../support/secrets.js';
import type { Cancellation } from '../cancellation.js';
import type { Exchange, Reply } from '../exchange.js';
import { digest } from '../store.js';
import type { Telemetry } from '../telemetry.js';
import type { Entry, Shelf } from './entry.js';

/** Whose entries these are. */
export interface Owner {
  telemetry: Telemetry;
  /** The client's `headers` that look like credentials. */
  secretHeaders: string;
  /** Stands for the credential of the client's `auth`. */
  identity: ((cancellation: Cancellation) => string | Promise<string>) | undefined;
  /** The same, or undefined while the credential has yet to be fetched. */
  knownIdentity(): string | undefined;
}

const MOST_VARIANTS = 8;

/** Files entries on a shelf by URL, credential and variant. */
export class Catalogue {
  /** How many writes have ended. */
  writes = 0;
  readonly #shelf: Shelf;
  readonly #partition: string | undefined;
  readonly #owner: Owner;
  /** Remembered here too, for a read that was in flight during the write, and a store that missed the eviction. */
  readonly #evictions = new Lru<{ at: number; write: number }>(2000);
  readonly #updates = new Map<string, Promise<void>>();
  #hasWarned = false;

  constructor(shelf: Shelf, partition: string | undefined, owner: Owner) {
    this.#shelf = shelf;
    this.#partition = partition;
    this.#owner = owner;
  }

  find(exchange: Exchange, variant: string): Entry | undefined | Promise<Entry | undefined> {
    const identity = this.#owner.identity?.(exchange.cancellation) ?? '';
    if (typeof identity === 'string' && !this.#shelf.isShared) return this.#inMemory(exchange.url, identity, variant);
    return this.#findLater(exchange.url, identity, variant);
  }

  /** Like `find`, but gives up where it would have to wait. */
  findNow(url: string, variant: string): Entry | undefined {
    const identity = this.#shelf.isShared ? undefined : this.#owner.knownIdentity();
    return identity === undefined ? undefined : this.#inMemory(url, identity, variant);
  }

  #inMemory(url: string, identity: string, variant: string): Entry | undefined {
    const name = identity + variant;
    for (const entry of this.#shelf.get(url) as readonly Entry[]) if (entry.variant === name) return entry;
    return undefined;
  }

  async #findLater(url: string, pending: string | Promise<string>, variant: string): Promise<Entry | undefined> {
    const identity = await pending;
    if (!this.#shelf.isShared) return this.#inMemory(url, identity, variant);
    const [stored, name] = await Promise.all([this.#shelf.get(this.#key(url, identity)), digest(variant)]);
    return this.#surviving(url, stored).find((entry) => entry.variant === name);
  }

  /** Stores or removes one variant, unless a write has evicted its URL since the read began. */
  async replace(exchange: Exchange, variant: string, latest: Entry | undefined, writesBefore: number): Promise<void> {
    const { url } = exchange;
    const identity = await this.#identityAfter(exchange);
    const key = this.#key(url, identity);
    const name = this.#shelf.isShared ? await digest(variant) : identity + variant;
    const added = latest && this.#isFileable(latest.reply) ? [{ ...latest, variant: name }] : [];
    await this.#inTurn(key, async () => {
      const others = this.#surviving(url, await this.#shelf.get(key)).filter((entry) => entry.variant !== name);
      if ((this.#evictions.get(url)?.write ?? 0) > writesBefore) return;
      const entries = [...added, ...others].slice(0, MOST_VARIANTS);
      await (entries.length > 0 ? this.#shelf.set(key, entries) : this.#shelf.delete(key));
    });
  }

  async evict(exchange: Exchange, urls: string[]): Promise<void> {
    const eviction = { at: Date.now(), write: ++this.writes };
    for (const url of urls) this.#evictions.set(url, eviction);
    if (!this.#shelf.isShared) {
      for (const url of urls) this.#shelf.delete(url);
      return;
    }
    const identity = await this.#identityAfter(exchange);
    await Promise.all(urls.map((url) => this.#shelf.delete(this.#key(url, identity))));
  }

  /** In memory the credential is part of the variant instead, so that a look-up builds no key. */
  #key(url: string, identity: string): string {
    return !this.#shelf.isShared ? url : `${url} ${this.#partition ?? ''}\n${this.#owner.secretHeaders}\n${identity}`;
  }

  /** Asked again, since a 401 may have changed it. A failure here must not cost the caller an answer already received. */
  async #identityAfter(exchange: Exchange): Promise<string> {
    try {
      return (await this.#owner.identity?.(exchange.cancellation)) ?? '';
    } catch {
      return 'unknown';
    }
  }

  #surviving(url: string, entries: readonly Entry[]): readonly Entry[] {
    const evictedAt = this.#evictions.get(url)?.at;
    return evictedAt === undefined ? entries : entries.filter(({ receivedAt }) => receivedAt > evictedAt);
  }

  /** Middleware runs below the cache, so what it adds to a request is in no key. */
  #isFileable({ headers, middlewareHeaders = [] }: Reply): boolean {
    if (middlewareHeaders.length === 0 || this.#partition !== undefined) return true;
    const varies = headers.vary?.toLowerCase().split(/\s*,\s*/) ?? [];
    if (middlewareHeaders.some((name) => varies.includes(name))) return false;
    if (!this.#shelf.isShared || !middlewareHeaders.some(looksSecret)) return true;
    const message =
      'Middleware adds a credential, so nothing is kept in the cache store until "cache.partition" is set.';
    if (!this.#hasWarned) this.#owner.telemetry.warn(new Warning('STORE_FAILED', message));
    this.#hasWarned = true;
    return false;
  }

  /** Two variants that arrive together must not overwrite each other. */
  async #inTurn(key: string, update: () => Promise<void>): Promise<void> {
    const turn = this.#updates.get(key)?.then(update) ?? update();
    this.#updates.set(key, turn);
    await turn;
    if (this.#updates.get(key) === turn) this.#updates.delete(key);
  }
}
