/** Tells `watch` and `prefetch` that this client has written or evicted something, so what they hold may be out of date. */
export class OwnChanges {
  /** How many there have been. */
  count = 0;
  readonly #listeners = new Set<() => void>();

  announce(): void {
    this.count++;
    for (const listener of this.#listeners) listener();
  }

  /** Gives the function that unsubscribes. */
  subscribe(listener: () => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }
}
