/** A map that forgets its least recently used entries once their sizes add up to more than its capacity. */
export class Lru<V> {
  readonly #entries = new Map<string, { value: V; size: number }>();
  readonly #capacity: number;
  #size = 0;

  constructor(capacity: number) {
    this.#capacity = capacity;
  }

  get(key: string): V | undefined {
    const entry = this.#entries.get(key);
    // While there is room, order cannot matter soon, and a hit stays a single look-up.
    if (entry && this.#size * 2 > this.#capacity) {
      this.#entries.delete(key);
      this.#entries.set(key, entry);
    }
    return entry?.value;
  }

  set(key: string, value: V, size = 1): V {
    this.delete(key);
    if (size > this.#capacity) return value;
    this.#entries.set(key, { value, size });
    this.#size += size;
    if (this.#size > this.#capacity) this.#shrink();
    return value;
  }

  delete(key: string): void {
    this.#size -= this.#entries.get(key)?.size ?? 0;
    this.#entries.delete(key);
  }

  keys(): Iterable<string> {
    return this.#entries.keys();
  }

  // Frees a tenth at once: finding a Map's oldest entry is slow after many deletions.
  #shrink(): void {
    for (const key of this.#entries.keys()) {
      if (this.#size <= this.#capacity * 0.9 || this.#entries.size === 1) return;
      this.delete(key);
    }
  }
}
