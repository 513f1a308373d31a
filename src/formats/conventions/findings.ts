import { isJsonObject } from '../../support/json.js';
import { localPart } from '../../support/nearest.js';
import { isSelfRel } from '../../support/rel-names.js';
import type { Values } from '../../support/values.js';
import { hal } from '../hal.js';
import { json } from '../json.js';
import type { Reader } from '../reader.js';
import type { RelationsBuilder, RelationsOf } from '../relations.js';
import type { Findings, Scope } from './convention.js';
import { hrefOf, isPath, isUrl } from './reference.js';

const HAL_KEYS = ['_links', '_embedded', '_embed', '_templates'];

/** Adds what conventions find to a node's declared relations. */
export class FindingsBuilder<Child> implements Findings {
  readonly #scope: Scope;
  readonly #builder: RelationsBuilder<Child>;
  /** Each name under which a declared rel is found. */
  readonly #declared: Set<string>;
  readonly #found = new Set<string>();
  readonly #claimed = new Set(HAL_KEYS);
  readonly #lists = { main: new Set<string>(), other: new Set<string>() };

  constructor(scope: Scope, builder: RelationsBuilder<Child>) {
    this.#scope = scope;
    this.#builder = builder;
    this.#declared = new Set([...builder.rels].flatMap((rel) => [rel.toLowerCase(), localPart(rel).toLowerCase()]));
  }

  has(rel: string): boolean {
    return this.#found.has(rel) || !this.#isFree(rel);
  }

  link(rel: string, href: string, attributes: Values = {}): void {
    if (this.#take(rel)) this.#builder.link({ rel, href, attributes });
  }

  property(rel: string, href: string, attributes: Values = {}): void {
    if (this.#scope.isPlain) this.link(rel, href, attributes);
    else if (this.#take(rel)) this.#builder.unlistedLink({ rel, href, attributes });
  }

  embed(rel: string, node: Values, attributes?: Values): void {
    if (this.#take(rel)) this.#builder.embed([rel], node, readerOf(node), attributes && { attributes });
  }

  members(rel: string, members: readonly unknown[]): void {
    if (members.length === 0 || !this.#take(rel)) return;
    const rels = [rel];
    for (const member of members) {
      const isObject = isJsonObject(member);
      const href = isObject ? hrefOf(member) : isUrl(member) || isPath(member) ? member : undefined;
      if (href !== undefined) this.#builder.link({ rel, href, attributes: isObject && member.href ? member : {} });
      else if (member !== null) this.#builder.embed(rels, member, isObject ? readerOf(member) : json);
    }
  }

  list(rel: string, rank: 'main' | 'other'): void {
    if (this.#isFree(rel)) this.#lists[rank].add(rel);
  }

  claim(...keys: string[]): void {
    for (const key of keys) this.#claimed.add(key);
  }

  unclaimed(): [string, unknown][] {
    return Object.entries(this.#scope.data).filter(([key]) => !this.#claimed.has(key));
  }

  build(): RelationsOf<Child> {
    const { main, other } = this.#lists;
    // An empty array of no known name may be the page's list, unless another one has members.
    const filled = [...other].filter((rel) => this.#found.has(rel));
    const lists = main.size > 0 ? [...main] : filled.length > 0 ? filled : [...other];
    const relations = this.#builder.build();
    return lists.length > 0 ? { ...relations, lists } : relations;
  }

  /** `self` decides where writes go, so only a convention's own `self` may give it. */
  #isFree(rel: string): boolean {
    return rel !== '' && !isSelfRel(rel) && !this.#declared.has(rel.toLowerCase());
  }

  #take(rel: string): boolean {
    if (this.#found.has(rel)) return true;
    const isFree = this.#isFree(rel);
    if (isFree) this.#found.add(rel);
    return isFree;
  }
}

function readerOf(node: Values): Reader {
  return '_links' in node ? hal : json;
}
