import { Lru } from '../../support/lru.js';
import { digest } from '../store.js';
import type { GuardedStore } from './guarded-store.js';
import { EVERYTHING, nextSequence } from './invalidations.js';
import { parseMarker, type SharedEntry, serializeMarker } from './stored-format.js';

const MAX_REMEMBERED = 10_000;

/**
 * Passes invalidations between the clients of one store.
 *
 * A store cannot list its keys, so a write cannot find the pages of a collection, or other users' copies. It leaves
 * a marker for each scope instead. An entry notes its scopes' markers when it is stored, and is out of date once one
 * of them has changed.
 */
export class Markers {
  readonly #store: GuardedStore;
  readonly #partition: string;
  readonly #ttl: number;
  /** This client's own, which it obeys even if the store has lost them. */
  readonly #written = new Lru<number>(MAX_REMEMBERED);

  constructor(store: GuardedStore, partition: string, ttl: number) {
    this.#store = store;
    this.#partition = partition;
    this.#ttl = ttl;
  }

  async write(scope: string, sequence: number): Promise<void> {
    await this.#set(await this.#keyOf(scope), sequence);
  }

  /** The entry with its markers as they are now, or undefined if it is out of date. Throws when the store fails. */
  async check(entry: SharedEntry): Promise<SharedEntry | undefined> {
    const scopeKeys = await Promise.all([EVERYTHING, ...entry.scopes].map((scope) => this.#keyOf(scope)));
    const keys = [...new Set([...scopeKeys, ...Object.keys(entry.markers ?? {})])];
    const markers = await Promise.all(keys.map(async (key) => [key, await this.#get(key)] as const));
    const isOutdated = markers.some(([key, marker]) => {
      const noted = entry.markers?.[key];
      // Clocks on different machines disagree, so times are compared only where no marker was noted.
      const hasChanged = noted === undefined ? marker >= entry.sequence : marker !== 0 && marker !== noted;
      return hasChanged || (this.#written.get(key) ?? 0) >= entry.sequence;
    });
    return isOutdated ? undefined : { ...entry, markers: Object.fromEntries(markers) };
  }

  /** 0 when there is no marker. */
  async #get(key: string): Promise<number> {
    const text = await this.#store.get(key);
    try {
      return text === undefined ? 0 : parseMarker(text);
    } catch (error) {
      // A damaged marker would keep its scope out of the cache until it expires.
      await this.#set(key, nextSequence());
      throw error;
    }
  }

  #set(key: string, sequence: number): Promise<void> {
    this.#written.set(key, Math.max(sequence, this.#written.get(key) ?? 0));
    return this.#store.change((store) => store.set(key, serializeMarker(sequence), this.#ttl));
  }

  /** A write changes a resource for everyone, so only forgetting everything is limited to a partition. */
  async #keyOf(scope: string): Promise<string> {
    return `relway-cache-marker-${await digest(scope === EVERYTHING ? `${scope} ${this.#partition}` : scope)}`;
  }
}
