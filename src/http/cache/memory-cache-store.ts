import { Lru } from '../../support/lru.js';
import { NONE } from '../../support/values.js';
import { type CacheKey, type CacheStore, type Entry, type Invalidation, MAX_VARIANTS } from './entry.js';
import { EVERYTHING } from './invalidations.js';
import { variantFor } from './variant.js';

// An entry keeps its parsed document, which takes several times the body's bytes.
const PARSED_BYTES_PER_BODY_BYTE = 3;
const BYTES_PER_ENTRY = 2048;

interface Variant {
  identity: string;
  variant: string;
  entry: Entry;
  size: number;
}

/** Keeps entries in memory, and forgets the least recently used beyond `maxBytes`. */
export class MemoryCacheStore implements CacheStore {
  readonly #byUrl: Lru<readonly Variant[]>;

  constructor(maxBytes: number) {
    this.#byUrl = new Lru(maxBytes);
  }

  get(key: CacheKey): Entry | undefined {
    for (const stored of this.#byUrl.get(key.url) ?? NONE) if (matches(stored, key)) return stored.entry;
    return undefined;
  }

  set(key: CacheKey, entry: Entry | undefined): void {
    const others = this.#byUrl.get(key.url)?.filter((stored) => !matches(stored, key)) ?? [];
    const variants = entry ? [toVariant(key, entry), ...others].slice(0, MAX_VARIANTS) : others;
    const size = variants.reduce((sum, variant) => sum + variant.size, 0);
    if (variants.length === 0) this.#byUrl.delete(key.url);
    else this.#byUrl.set(key.url, variants, size);
  }

  /** Frees what it can find by URL. The scopes' other entries are never served again, and leave as the LRU fills. */
  invalidate({ scopes, urls }: Invalidation): void {
    for (const url of scopes.includes(EVERYTHING) ? [...this.#byUrl.keys()] : urls) this.#byUrl.delete(url);
  }
}

function matches({ identity, variant, entry }: Variant, key: CacheKey): boolean {
  return identity === key.identity && variant === variantFor(key, entry.reply);
}

function toVariant(key: CacheKey, entry: Entry): Variant {
  const { body, headers } = entry.reply;
  const variant = variantFor(key, entry.reply);
  const text = [key.url, key.identity, variant, ...entry.scopes, ...Object.entries(headers).flat()];
  // A body that is a view keeps its whole buffer alive.
  const bodyBytes = body.buffer.byteLength + body.length * PARSED_BYTES_PER_BODY_BYTE;
  const size = text.reduce((sum, { length }) => sum + length, BYTES_PER_ENTRY + bodyBytes);
  return { identity: key.identity, variant, entry, size };
}
