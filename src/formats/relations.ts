import type { Warn } from '../model/warning.js';
import { readLinkHeader } from '../support/link-header.js';
import { isSelfRel } from '../support/rel-names.js';
import { append } from '../support/values.js';
import { linkAddress } from './hrefs.js';
import type { Collector, Embedding, Reader, WrittenLink } from './reader.js';
import type { Source } from './source.js';

/** A node's links and embedded nodes. */
export interface RelationsOf<Child> {
  /** Everything under each rel as written, in document order. */
  byRel: Map<string, (WrittenLink | Child)[]>;
  links: WrittenLink[];
  embedded: Child[];
  curies: Map<string, string> | undefined;
  /** The rels that conventions found to be lists. */
  lists?: readonly string[];
  /** Rels that can be followed by name, but are left out of `links` and of a resource's `rels`. */
  unlisted?: Set<string>;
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
  #hasEmptyHref = false;

  constructor(owner: Owner<Child>) {
    this.#owner = owner;
    this.warn = owner.warn;
  }

  get links(): readonly WrittenLink[] {
    return this.#found.links;
  }

  get rels(): Iterable<string> {
    return this.#found.byRel.keys();
  }

  /** Starts from relations that are built already. What is added must go under other rels. */
  extend({ byRel, links, embedded, curies }: RelationsOf<Child>): this {
    Object.assign(this.#found, { byRel: new Map(byRel), links: [...links], embedded: [...embedded], curies });
    return this;
  }

  unlistedLink(link: WrittenLink): void {
    append(this.#found.byRel, link.rel, link);
    this.#found.unlisted = (this.#found.unlisted ?? new Set()).add(link.rel);
  }

  link(link: WrittenLink): void {
    // By RFC 3986 §4.4 an empty href is this document, but servers write it for "none".
    // A write through such a link would hit the document that carries it, or an embedded item's parent.
    const href = link.href.trim();
    // A `#` means "none" too for a page to turn to, and for an embedded item's own address.
    const isBlank =
      href === '' || (href === '#' && (isSelfRel(link.rel) || /^(?:next|prev|previous)$/i.test(link.rel)));
    const isPlaceholder = isBlank && (this.#owner.isEmbedded || !isSelfRel(link.rel));
    if (!isPlaceholder) append(this.#found.byRel, link.rel, link);
    else if (href === '#')
      this.warn('BROKEN_CONTROL', `The href of the link "${link.rel}" is only "#", so it is not followed.`);
    if (!isPlaceholder || !isSelfRel(link.rel)) this.#found.links.push(link);
    this.#hasEmptyHref ||= href === '';
  }

  embed(rels: readonly string[], node: unknown, reader: Reader, embedding?: Embedding): void {
    const { byRel, embedded } = this.#found;
    const child = this.#owner.createChild(reader, node, embedding, embedded.length);
    embedded.push(child);
    for (const rel of rels) {
      const members = byRel.get(rel);
      if (!members) byRel.set(rel, [child]);
      // A rel that is written twice lists the child once.
      else if (members.at(-1) !== child) members.push(child);
    }
  }

  curie(prefix: string, template: string): void {
    this.#found.curies = (this.#found.curies ?? new Map()).set(prefix, template);
  }

  build(): RelationsOf<Child> {
    // An empty href keeps its place in a list of real links. A rel that has nothing else is absent altogether.
    if (this.#hasEmptyHref) {
      const { byRel, links } = this.#found;
      this.#found.links = links.filter(({ rel, href }) => href.trim() !== '' || byRel.has(rel));
    }
    const { byRel, links, curies } = this.#found;
    return byRel.size === 0 && links.length === 0 && !curies ? NO_RELATIONS : this.#found;
  }
}

/** Adds the links of the `Link` header that the body does not have too. */
export function collectHeaderLinks(source: Source, collector: Collector): void {
  if (!source.linkHeader) return;
  const keyOf = (link: WrittenLink): string => `${link.rel} ${linkAddress(source, link) ?? link.href}`;
  const inBody = new Set(collector.links.map(keyOf));
  const links = readLinkHeader(source.linkHeader, source.url, (reason) => collector.warn('BROKEN_CONTROL', reason));
  for (const link of links) if (!inBody.has(keyOf(link))) collector.link(link);
}
