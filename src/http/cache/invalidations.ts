import { Lru } from '../../support/lru.js';
import { before } from '../../support/url.js';
import { NONE } from '../../support/values.js';
import type { Entry } from './entry.js';

/** The scope that every entry is in. */
export const EVERYTHING = '*';

const MAX_SCOPES = 10_000;
const MAX_PAGES = 4000;
const MAX_COLLECTIONS_PER_PAGE = 8;

let lastSequence = 0;

/** The time in milliseconds, nudged so that it always grows. It orders events that share a millisecond. */
export function nextSequence(): number {
  lastSequence = Math.max(Date.now(), lastSequence + 0.001);
  return lastSequence;
}

/**
 * Remembers what this client has invalidated, and when. RFC 9111 §4.4.
 *
 * The unit of invalidation is a scope: a URL without its query. An entry is in the scope of its own URL, of the
 * collection that it is a page of, and of its `inv-by` links. It is out of date if one of them was invalidated after
 * its request began, so a reply that was still on its way during a write is out of date too.
 */
export class Invalidations {
  /** The sequence of the latest invalidation. */
  latest = 0;
  /** In order of invalidation. */
  readonly #sequences = new Map<string, number>();
  /** For a page whose path differs from its collection's, the collection's scopes. */
  readonly #collections = new Lru<readonly string[]>(MAX_PAGES);
  /** Whatever was requested before this is out of date. */
  #horizon = 0;

  addPage(url: string, firstPage: string): void {
    const scope = before('?', url);
    if (scope === before('?', firstPage)) return;
    const collections = new Set([...this.scopesOf(firstPage), ...this.scopesOf(url)]);
    collections.delete(scope);
    this.#collections.set(scope, [...collections].slice(0, MAX_COLLECTIONS_PER_PAGE));
  }

  scopesOf(url: string): string[] {
    const scope = before('?', url);
    return [scope, ...(this.#collections.get(scope) ?? NONE)];
  }

  /** Records that the scopes are invalid as of now, and returns that moment's sequence. */
  add(scopes: readonly string[]): number {
    this.latest = nextSequence();
    if (scopes.includes(EVERYTHING)) this.#horizon = this.latest;
    for (const scope of scopes) {
      this.#sequences.delete(scope);
      this.#sequences.set(scope, this.latest);
    }
    if (this.#sequences.size > MAX_SCOPES) this.#forgetOlderHalf();
    return this.latest;
  }

  isOutdated({ sequence, scopes }: Entry, url: string): boolean {
    if (sequence > this.latest) return false;
    const isInvalid = (scope: string): boolean => (this.#sequences.get(scope) ?? 0) >= sequence;
    // The URL may have turned out to be a page since the entry was stored.
    return sequence <= this.#horizon || scopes.some(isInvalid) || this.scopesOf(url).some(isInvalid);
  }

  /** Moves the horizon past what is forgotten, so that forgetting can cost a request but never serves an old copy. */
  #forgetOlderHalf(): void {
    for (const [scope, sequence] of this.#sequences) {
      if (this.#sequences.size <= MAX_SCOPES / 2) return;
      this.#sequences.delete(scope);
      this.#horizon = Math.max(this.#horizon, sequence);
    }
  }
}
