import { isJsonObject } from '../../support/json.js';
import { asList, type Values } from '../../support/values.js';
import type { Convention, Findings, Scope } from './convention.js';
import { hrefOf, isResource, isUrl, isWrittenLink } from './reference.js';

/** Names that say "the members of this page". */
const LIST_NAMES = new Set(
  'results items _items data content value records entries elements objects features collections jobs processes'.split(
    ' ',
  ),
);
/** Text that a page holds about itself. Other text makes the object a record, whose arrays are only data. */
const PAGE_TEXT = /cursor|token|next|prev|status|kind|object|type|query|sort|order|message|total|count|page/i;
/** Enough for `Links.Oem.<vendor>.<rel>` in Redfish. */
const MAX_DEPTH = 3;

/** Resources and lists inside data: objects with `_links`, `links` or an address, and the array that a page holds. */
export const nested: Convention = {
  applies: () => true,

  self({ data: { links } }) {
    const self = isJsonObject(links) ? links.self : undefined;
    return isWrittenLink(self) ? writtenHref(self) : undefined;
  },

  relations(scope, found) {
    const { links } = scope.data;
    if (isJsonObject(links)) collectLinks(links, found);
    found.claim('links');
    const inner: Inner[] = [];
    for (const [key, value] of found.unclaimed()) {
      if (key.includes('@') || found.has(key)) continue;
      if (Array.isArray(value)) collectArray(key, value, scope, found);
      else if (holdsResources(value)) collectResources(key, value, found);
      else findInner([key], value, inner);
    }
    collectInner(inner, scope, found);
  },
};

/** Resources inside a plain object of the data, such as Redfish's `Links`. */
interface Inner {
  name: string;
  path: string[];
  value: unknown;
}

function writtenHref(link: unknown): string {
  return String(isJsonObject(link) ? link.href : link);
}

function collectLinks(links: Values, found: Findings): void {
  for (const [rel, written] of Object.entries(links)) {
    for (const link of asList(written).filter(isWrittenLink))
      found.property(rel, writtenHref(link), isJsonObject(link) ? link : {});
  }
}

function collectArray(key: string, members: unknown[], scope: Scope, found: Findings): void {
  const mayBeList = members.every((member) => member === null || isJsonObject(member)) || members.every(isUrl);
  const isNamedList = scope.isPlain ? LIST_NAMES.has(key) : key === '_items';
  const isList = mayBeList && (isNamedList || members.some(isResource) || (scope.isPlain && isPage(scope)));
  if (!isList) return;
  found.list(key, isNamedList ? 'main' : 'other');
  found.members(key, members);
}

function isPage({ data, parent, declared }: Scope): boolean {
  if (parent) return false;
  if (data.next === null || isWrittenLink(data.next) || declared.some(({ rel }) => rel === 'next')) return true;
  const isAboutPage = ([key, value]: [string, unknown]): boolean =>
    key !== 'id' && (typeof value !== 'string' || PAGE_TEXT.test(key));
  return Object.entries(data).every(isAboutPage);
}

function findInner(path: string[], object: unknown, inner: Inner[]): void {
  if (!isJsonObject(object) || path.length > MAX_DEPTH) return;
  for (const [name, value] of Object.entries(object)) {
    if (name.includes('@')) continue;
    if (holdsResources(value)) inner.push({ name, path: [...path, name], value });
    else findInner([...path, name], value, inner);
  }
}

/** Each goes by its own name, or by its dotted path where that name could also mean something else. */
function collectInner(inner: Inner[], { data }: Scope, found: Findings): void {
  const counts = new Map<string, number>();
  for (const { name } of inner) counts.set(name, (counts.get(name) ?? 0) + 1);
  for (const { name, path, value } of inner) {
    const isTaken = counts.get(name) !== 1 || found.has(name) || isUrl(data[name]) || isUrl(data[`${name}_url`]);
    collectResources(isTaken ? path.join('.') : name, value, found);
  }
}

function holdsResources(value: unknown): boolean {
  return Array.isArray(value) ? value.some(isResource) : isResource(value) || isIndex(value);
}

function isIndex(value: unknown): boolean {
  return isJsonObject(value) && Object.keys(value).some((name) => name.startsWith('/') && isResource(value[name]));
}

function collectResources(rel: string, value: unknown, found: Findings): void {
  if (Array.isArray(value)) {
    found.list(rel, 'other');
    found.members(rel, value);
  } else if (isResource(value)) {
    const href = hrefOf(value);
    if (href === undefined) found.embed(rel, value);
    else if (value.href === undefined && value.url === undefined) found.link(rel, href);
    else found.property(rel, href, value.href === undefined ? {} : value);
  } else collectByPath(rel, Object.entries(value as Values), found);
}

/** WordPress's index keeps its routes in an object, by path. Each path is also a rel, which leads to the route itself. */
function collectByPath(rel: string, entries: [string, unknown][], found: Findings): void {
  for (const [name, member] of entries) {
    if (!isJsonObject(member)) continue;
    found.embed(rel, member, { name });
    const [self] = asList(isJsonObject(member._links) ? member._links.self : undefined);
    if (isWrittenLink(self)) found.property(name, writtenHref(self));
  }
}
