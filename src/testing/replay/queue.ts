import type { Entry } from '../har/entry.js';

/** The entries of one request in recorded order, and how far the replay has got through them. */
export class Queue {
  /** The latest entry, by its position, that has been played. */
  lastPlayed: Entry | undefined;
  readonly #entries: Entry[] = [];
  readonly #played: ReadonlySet<Entry>;
  #firstUnplayed = 0;

  /** An entry can be in several queues, so they share the set of those that have been `played`. */
  constructor(played: ReadonlySet<Entry>) {
    this.#played = played;
  }

  get length(): number {
    return this.#entries.length;
  }

  /** Entries must be added in recorded order. */
  add(entry: Entry): void {
    this.#entries.push(entry);
    if (this.#played.has(entry)) this.lastPlayed = entry;
  }

  markPlayed(entry: Entry): void {
    if (entry.position > (this.lastPlayed?.position ?? -1)) this.lastPlayed = entry;
  }

  firstUnplayed(): Entry | undefined {
    while (this.#played.has(this.#entries[this.#firstUnplayed] as Entry)) this.#firstUnplayed++;
    return this.#entries[this.#firstUnplayed];
  }

  /** The entries after a position. A binary search finds the first. */
  *after(position: number): Generator<Entry> {
    let [low, high] = [0, this.#entries.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((this.#entries[middle] as Entry).position > position) high = middle;
      else low = middle + 1;
    }
    for (let index = low; index < this.#entries.length; index++) yield this.#entries[index] as Entry;
  }
}
