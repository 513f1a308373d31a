import type { Form } from '../model/controls.js';
import type { Warn } from '../model/warning.js';
import type { Values } from '../support/values.js';

/** A link as the document wrote it. Nothing is resolved until it is used. */
export interface WrittenLink {
  rel: string;
  href: string;
  attributes: Values;
  /** Where it leads with no variables, once it has been followed. */
  url?: string;
  /** It leads to a collection. The copies that are embedded for it are the collection's members, not its target. */
  isCollection?: boolean;
}

/** How an embedded node stands to its parent. */
export interface Embedding {
  /** What the parent says about the node, such as its `type`. */
  attributes?: Values;
  /** The parent's link to the collection of which the node is a member. */
  memberOf?: WrittenLink;
}

/** Receives a node's links and embedded nodes, in document order. */
export interface Collector {
  /** The links received so far. */
  readonly links: readonly WrittenLink[];
  link(link: WrittenLink): void;
  embed(rels: readonly string[], node: unknown, reader: Reader, embedding?: Embedding): void;
  curie(prefix: string, template: string): void;
  warn: Warn;
}

/** A form as the document wrote it. Without an href, it goes to the resource that carries it. */
export type WrittenForm = Omit<Form, 'href'> & { href: string | undefined };

/** How to read one format. Each part is asked for only when a caller needs it. */
export interface Reader<Node = unknown> {
  name(node: Node): string;
  /** A new copy on each call. */
  data(node: Node): unknown;
  relations(node: Node, collector: Collector): void;
  forms?(node: Node, warn: Warn): WrittenForm[];
  title?(node: Node): string | undefined;
  classes?(node: Node): readonly string[];
}
