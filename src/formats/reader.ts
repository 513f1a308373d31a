import type { Field, Form } from '../model/controls.js';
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
  /** The parent's link to the node itself, which may differ from the node's `self`. */
  copyOf?: WrittenLink;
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

/** A form, with what the engine needs to know and a caller does not. */
export interface DocumentForm extends Form {
  /** A format or a convention implies it, and the server did not describe it. */
  readonly isImplied?: boolean;
  /** `discover` found it outside the document. */
  readonly isDiscovered?: boolean;
  /** Further names under which it is found. */
  readonly aliases?: readonly string[];
}

/** A form as the document wrote it. Without an href, it goes to the resource that carries it. */
export type WrittenForm = Omit<DocumentForm, 'href'> & { href: string | undefined };

/** How a format wraps the values of a write in a JSON body. */
export interface WriteShaper {
  type: string;
  forForm(method: string, fields: readonly Field[]): (values: Values) => unknown;
}

/** How to read one format. Each part is asked for only when a caller needs it. */
export interface Reader<Node = unknown> {
  /** The format is JSON with few rules of its own, so conventions supply most of its controls. */
  isPlain?: boolean;
  /** One node may be embedded in many places, and even in itself. What is read of it is then kept here, and shared. */
  shared?: Map<unknown, object>;
  /** The top node for a parsed body, where that is not the parsed body itself. */
  fromJson?(value: unknown): Node;
  name(node: Node): string;
  /** A new copy on each call. */
  data(node: Node): unknown;
  /** The object in which conventions look for controls. It is not copied. */
  properties?(node: Node): Values | undefined;
  /** The node as it was sent, where the reader's node is something else. */
  raw?(node: Node): unknown;
  relations(node: Node, collector: Collector): void;
  /** The rels that the node writes as lists of resources, empty ones too. */
  lists?(node: Node): readonly string[];
  forms?(node: Node, warn: Warn): WrittenForm[];
  shaper?(node: Node): WriteShaper | undefined;
  title?(node: Node): string | undefined;
  classes?(node: Node): readonly string[];
}
