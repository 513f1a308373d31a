import { Lru } from '../../support/lru.js';
import type { Read } from '../read.js';

// In characters of keys and URLs, which is room for a few thousand steps.
const CAPACITY = 1_000_000;

/** Where the steps of routes led. A key names the user, the start of the route and its steps up to that one. */
export class RouteMemory {
  readonly #steps = new Lru<{ read: Read; isStable: boolean }>(CAPACITY);

  /** Where a step led on both of the last two walks. A signed or one-time URL differs each time, and is never given. */
  stable(key: string): Read | undefined {
    const known = this.#steps.get(key);
    return known?.isStable ? known.read : undefined;
  }

  remember(key: string, read: Read): void {
    const isStable = this.#steps.get(key)?.read.url === read.url;
    this.#steps.set(key, { read, isStable }, key.length + read.url.length + 100);
  }

  forget(key: string): void {
    this.#steps.delete(key);
  }
}
