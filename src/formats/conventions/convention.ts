import type { Warn } from '../../model/warning.js';
import type { Values } from '../../support/values.js';
import type { WrittenForm, WrittenLink } from '../reader.js';
import type { Source } from '../source.js';

/** The node that a convention looks at. */
export interface Scope {
  /** The node's own object. It must not be changed. */
  data: Values;
  source: Source;
  parent: Ancestor | undefined;
  /** What the parent says about the node. */
  attributes: Values | undefined;
  /** The node is plain JSON, and not Siren or HAL. */
  isPlain: boolean;
  /** The links that its format declares. */
  declared: readonly WrittenLink[];
}

export interface Ancestor {
  node: unknown;
  parent: Ancestor | undefined;
}

/** Receives what conventions find. Whatever would share a rel with a declared control is dropped. */
export interface Findings {
  /** Whether a rel is declared, or was found already. */
  has(rel: string): boolean;
  link(rel: string, href: string, attributes?: Values): void;
  /** A link that is only a URL in the data. Siren and HAL documents do not list it, though it can be followed. */
  property(rel: string, href: string, attributes?: Values): void;
  embed(rel: string, node: Values, attributes?: Values): void;
  /** Adds each member: an object as a resource, and a reference or a URL as a link. */
  members(rel: string, members: readonly unknown[]): void;
  /** Names a list of the page. A `main` list hides those that are not. */
  list(rel: string, rank: 'main' | 'other'): void;
  /** Keeps later conventions away from these properties. */
  claim(...keys: string[]): void;
  /** The properties that no convention has claimed. */
  unclaimed(): [string, unknown][];
}

/** How `update` changes a resource that has no form. */
export interface Editing {
  method?: 'PATCH' | 'PUT';
  type?: string;
  /** For `If-Match`, as it is: these servers compare weak tags too. */
  etag?: string | undefined;
  /** The rels in `links` that the server adds to each answer. It would store them if they were sent back. */
  generatedRels?: readonly string[];
  /** The member that wraps the resource in an answer. A write does without it. */
  envelope?: string | undefined;
}

/** Work that a server does after it has answered. */
export interface Job {
  state: 'running' | 'succeeded' | 'failed';
  message?: string | undefined;
}

/** A habit of writing controls in JSON, with no media type of its own. Each part is asked for only when needed. */
export interface Convention {
  applies(scope: Scope): boolean;
  /** The href of the node itself. It is asked for in plain JSON only, since it decides where writes go. */
  self?(scope: Scope): string | undefined;
  relations?(scope: Scope, found: Findings): void;
  forms?(scope: Scope, warn: Warn): WrittenForm[];
  editing?(scope: Scope): Editing | undefined;
  /** The media type in which a POST to this collection creates a member, by the rules of its style. */
  creationType?(scope: Scope): string | undefined;
  /** What an answer with a success status says was not done. */
  objections?(scope: Scope): string[];
  job?(scope: Scope): Job | undefined;
}

/** The object at the top of the response. */
export function topOf({ data, parent }: Scope): unknown {
  let top = parent;
  while (top?.parent) top = top.parent;
  return top ? top.node : data;
}
