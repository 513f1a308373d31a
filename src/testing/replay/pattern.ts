import type { Entry } from '../har/entry.js';
import { PLACEHOLDER } from '../placeholder.js';
import { Queue } from './queue.js';
import { fitsPlaceholders, type RequestValue, type RequestValues } from './values.js';

/** The entries that are closest to a live request, and how many of its values differ from theirs. */
export interface Match {
  queue: Queue;
  wildcardsUsed: number;
}

/** Some of a pattern's wildcards, and its entries by their texts at those wildcards. */
interface QueueIndex {
  keys: string[];
  queues: Map<string, Queue>;
}

/** Whether a recorded value may be replaced by any other, as an ignored timestamp may. */
export type IsIgnored = (value: RequestValue) => boolean;

/** A wildcard is a recorded value that more than one live value can match. */
export function isWildcard(value: RequestValue, isIgnored: IsIgnored): boolean {
  const { text, decoded = text } = value;
  return text === undefined || decoded !== text || isIgnored(value) || PLACEHOLDER.test(text);
}

export const textsAt = (keys: string[], values: RequestValues): (string | undefined)[] =>
  keys.map((key) => values.get(key)?.text);

/** Recorded requests that differ only in their wildcards. A live request matches all of them or none. */
export class Pattern {
  /** The first entry, which stands for all in whatever they share. */
  readonly first: Entry;
  readonly #values: RequestValues;
  readonly #isIgnored: IsIgnored;
  readonly #played: ReadonlySet<Entry>;
  readonly #entries = new Map<Entry, RequestValues>();
  /** For each wildcard's key, the texts that were recorded there. */
  readonly #recordedTexts = new Map<string, Set<string | undefined>>();
  readonly #indexes = new Map<string, QueueIndex>();

  constructor(first: Entry, values: RequestValues, isIgnored: IsIgnored, played: ReadonlySet<Entry>) {
    this.first = first;
    this.#values = values;
    this.#isIgnored = isIgnored;
    this.#played = played;
    for (const [key, value] of values) if (isWildcard(value, isIgnored)) this.#recordedTexts.set(key, new Set());
  }

  add(entry: Entry, values: RequestValues): void {
    this.#entries.set(entry, values);
    for (const [key, texts] of this.#recordedTexts) texts.add(values.get(key)?.text);
  }

  /** The values that keep a live request from matching: those that differ, and those that only one side has. */
  differencesFrom(live: RequestValues): RequestValue[] {
    const { bytes, params } = this.first.body;
    const isBodyKnown = bytes !== undefined || params !== undefined;
    const differing = [...this.#values].filter(([key, value]) => !this.#accepts(value, live.get(key)));
    const extra = [...live].filter(([key, { part }]) => !this.#values.has(key) && (isBodyKnown || part !== 'body'));
    return [...differing, ...extra].map(([, value]) => value);
  }

  /** For a live request with no differences: the entries that agree with it in as many wildcards as can be found. */
  match(live: RequestValues): Match {
    const agreeing = [...this.#recordedTexts].filter(([key, texts]) => texts.has(live.get(key)?.text));
    const keys = agreeing.map(([key]) => key);
    // Each text may have been recorded, but not together. With no keys left, the one queue has every entry.
    for (; ; keys.pop()) {
      const queue = this.#indexBy(keys).queues.get(JSON.stringify(textsAt(keys, live)));
      if (queue) return { queue, wildcardsUsed: this.#recordedTexts.size - keys.length };
    }
  }

  markPlayed(entry: Entry): void {
    const values = this.#entries.get(entry);
    if (!values) return;
    for (const { keys, queues } of this.#indexes.values())
      queues.get(JSON.stringify(textsAt(keys, values)))?.markPlayed(entry);
  }

  #accepts(recorded: RequestValue, live: RequestValue | undefined): boolean {
    if (live === undefined) return false;
    if (recorded.text === undefined || this.#isIgnored(recorded)) return true;
    return live.text !== undefined && (live.text === recorded.decoded || fitsPlaceholders(recorded.text, live.text));
  }

  #indexBy(keys: string[]): QueueIndex {
    const known = this.#indexes.get(JSON.stringify(keys));
    if (known) return known;
    const index = { keys: [...keys], queues: new Map<string, Queue>() };
    for (const [entry, values] of this.#entries) {
      const texts = JSON.stringify(textsAt(keys, values));
      const queue = index.queues.get(texts) ?? new Queue(this.#played);
      queue.add(entry);
      index.queues.set(texts, queue);
    }
    this.#indexes.set(JSON.stringify(keys), index);
    return index;
  }
}
