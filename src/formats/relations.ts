import type { Warn } from '../model/warning.js';
import { append } from '../support/values.js';
import { isSelfRel } from './link.js';
import type { Collector, Embedding, Reader, WrittenLink } from './reader.js';

/** A node's links and embedded nodes. */
export interface RelationsOf<Child> {
  /** Everything under each rel as written, in document order. */
  byRel: Map<string, (WrittenLink | Child)[]>;
  links: WrittenLink[];
  embedded: Child[];
  curies: Map<string, string> | undefined;
}

interface Owner<Child> {
  isEmbedded: boolean;
  warn: Warn;
  createChild(reader: Reader, node: unknown, embedding: Embedding | undefined, position: number): Child;
}

// A page may hold a million items with no control, and an empty Map for each would fill the heap.
const NO_RELATIONS: RelationsOf<never> = { byRel: new Map(), links: [], embedded: [], curies: undefined };

/** Gathers what a reader finds in one node. */
export class RelationsBuilder<Child> implements Collector {
  readonly warn: Warn;
  readonly #owner: Owner<Child>;
  readonly #found: RelationsOf<Child> = { byRel: new Map(), links: [], embedded: [], curies: undefined };

  constructor(owner: Owner<Child>) {
    this.#owner = owner;
    this.warn = owner.warn;
  }

  get links(): readonly WrittenLink[] {
    return this.#found.links;
  }

  link(link: WrittenLink): void {
    // By RFC 3986 §4.4 an empty href is this document, but servers write it for "none".
    // A write through such a link would hit the document that carries it, or an embedded item's parent.
    if (isBlank(link.href) && (this.#owner.isEmbedded || !isSelfRel(link.rel))) return;
    this.#found.links.push(link);
    append(this.#found.byRel, link.rel, link);
  }

  embed(rels: readonly string[], node: unknown, reader: Reader, embedding?: Embedding): void {
    const { byRel, embedded } = this.#found;
    const child = this.#owner.createChild(reader, node, embedding, embedded.length);
    embedded.push(child);
    for (const rel of rels.length > 1 ? new Set(rels) : rels) append(byRel, rel, child);
  }

  curie(prefix: string, template: string): void {
    this.#found.curies = (this.#found.curies ?? new Map()).set(prefix, template);
  }

  build(): RelationsOf<Child> {
    return this.#found.byRel.size === 0 && !this.#found.curies ? NO_RELATIONS : this.#found;
  }
}

function isBlank(href: string): boolean {
  return href.length < 4 && /^\s*#?$/.test(href);
}
