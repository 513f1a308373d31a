import type { Reply } from '../exchange.js';
import { digest } from '../store.js';
import { type CacheKey, type CacheStore, type Entry, type Invalidation, MAX_VARIANTS } from './entry.js';
import { GuardedStore, type GuardedStoreSettings } from './guarded-store.js';
import type { Invalidations } from './invalidations.js';
import { Markers } from './markers.js';
import { hasValidator } from './storable.js';
import { parseEntries, type SharedEntry, serializeEntries } from './stored-format.js';
import { variantFor } from './variant.js';

const DAY = 24 * 60 * 60 * 1000;
const YEAR = 365 * DAY;

export interface SharedCacheSettings extends GuardedStoreSettings {
  offline: boolean;
  partition: string;
  /** The client's `headers` that look like credentials. */
  secretHeaders: string;
  invalidations: Invalidations;
  scopesOf(url: string, reply: Reply): string[];
}

/** Keeps entries in a user's store, which other clients may read. Whatever goes wrong there is a miss and a warning. */
export class SharedCacheStore implements CacheStore {
  readonly #settings: SharedCacheSettings;
  readonly #store: GuardedStore;
  readonly #markers: Markers;
  readonly #updates = new Map<string, Promise<void>>();
  /** The text of each `set` that is under way, until a later update of the same key begins. */
  readonly #writing = new Map<string, string>();

  constructor(settings: SharedCacheSettings) {
    this.#settings = settings;
    this.#store = new GuardedStore(settings);
    this.#markers = new Markers(this.#store, settings.partition, settings.offline ? YEAR : DAY);
  }

  async get(key: CacheKey): Promise<Entry | undefined> {
    if (this.#store.isPaused) return undefined;
    const found = await findVariant(await this.#load(await this.#nameOf(key), key.url), key);
    const entry = found && (await this.#markers.check(found).catch(this.#store.warn));
    if (!entry || !found.markers) return entry;
    // Markers expire after a day, so an older entry may have missed one and does not count as fresh.
    const excess = Math.max(0, entry.freshUntil - entry.requestedAt - DAY);
    return { ...entry, freshUntil: entry.freshUntil - excess, revalidateUntil: entry.revalidateUntil - excess };
  }

  /** Updates of one key take turns, so that two variants that arrive together do not overwrite each other. */
  async set(key: CacheKey, entry: Entry | undefined): Promise<void> {
    const queue = `${key.url} ${key.identity}`;
    const update = (): Promise<void> => this.#update(key, entry).catch(this.#store.warn);
    const turn = this.#updates.get(queue)?.then(update) ?? update();
    this.#updates.set(queue, turn);
    await turn;
    if (this.#updates.get(queue) === turn) this.#updates.delete(queue);
  }

  async invalidate({ scopes, sequence, urls, identity }: Invalidation): Promise<void> {
    const names = identity === undefined ? [] : await Promise.all(urls.map((url) => this.#nameOf({ url, identity })));
    await Promise.all([
      ...scopes.map((scope) => this.#markers.write(scope, sequence)),
      ...names.map((name) => this.#store.change((store) => store.delete(name))),
    ]);
  }

  async #update(key: CacheKey, entry: Entry | undefined): Promise<void> {
    const name = await this.#nameOf(key);
    this.#writing.delete(name);
    const stored = this.#store.isPaused ? [] : await this.#load(name, key.url);
    if (this.#store.isPaused) return;

    const replaced = await findVariant(stored, key);
    const latest = entry && { ...entry, variant: await digest(variantFor(key, entry.reply)), markers: undefined };
    // Another client may have stored the reply to a later request.
    const newest = replaced && latest && replaced.sequence > latest.sequence ? replaced : latest;
    const candidates = [...(newest ? [newest] : []), ...stored.filter((other) => other !== replaced)];
    const checked = await Promise.all(candidates.slice(0, MAX_VARIANTS).map((one) => this.#markers.check(one)));
    await this.#save(
      name,
      key.url,
      checked.filter((one) => one !== undefined),
    );
  }

  async #save(name: string, url: string, entries: SharedEntry[]): Promise<void> {
    const { invalidations, offline, telemetry } = this.#settings;
    const isOutdated = (entry: Entry): boolean => invalidations.isOutdated(entry, url);
    const current = entries.filter((entry) => !isOutdated(entry));
    const text = await serializeEntries(current, telemetry.secrets);
    await this.#store.change(async (store) => {
      if (text === undefined || current.some(isOutdated)) return store.delete(name);
      this.#writing.set(name, text);
      let isSuperseded: boolean;
      try {
        await store.set(name, text, offline ? undefined : ttlOf(current));
      } finally {
        isSuperseded = this.#writing.get(name) !== text;
        if (!isSuperseded) this.#writing.delete(name);
      }
      // A slow `set` may have landed after a write's `delete`, or after a later update that gave up waiting for it.
      return isSuperseded || current.some(isOutdated) ? store.delete(name) : undefined;
    });
  }

  async #load(name: string, url: string): Promise<SharedEntry[]> {
    try {
      const text = await this.#store.get(name);
      const entries = text === undefined ? [] : await parseEntries(text, url);
      return entries.map((entry) => ({ ...entry, scopes: this.#settings.scopesOf(url, entry.reply) }));
    } catch (error) {
      this.#store.warn(error);
      return [];
    }
  }

  /** The store's key for all the variants of one URL and credential. */
  async #nameOf({ url, identity }: Pick<CacheKey, 'url' | 'identity'>): Promise<string> {
    const { partition, secretHeaders } = this.#settings;
    return `relway-cache-${await digest(`${url} ${partition}\n${secretHeaders}\n${identity}`)}`;
  }
}

async function findVariant(entries: SharedEntry[], key: CacheKey): Promise<SharedEntry | undefined> {
  const wanted = await Promise.all(entries.map(({ reply }) => digest(variantFor(key, reply))));
  return entries.find(({ variant }, index) => variant === wanted[index]);
}

function ttlOf(entries: readonly Entry[]): number {
  const now = Date.now();
  const ends = entries.flatMap((entry) => [
    entry.revalidateUntil,
    entry.errorUntil,
    hasValidator(entry.reply) ? now + DAY : 0,
  ]);
  return Math.ceil(Math.min(Math.max(now + 1000, ...ends) - now, YEAR));
}
