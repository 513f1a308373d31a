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
    for (const [key, value] of found.unclaimed()) {
      if (key.includes('@') || found.has(key)) continue;
      if (Array.isArray(value)) collectArray(key, value, scope, found);
      else collectNested(key, value, found, MAX_DEPTH);
    }
  },
};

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

function collectNested(key: string, value: unknown, found: Findings, depth: number): void {
  if (Array.isArray(value)) {
    if (!value.some(isResource)) return;
    found.list(key, 'other');
    found.members(key, value);
  } else if (isResource(value)) {
    const href = hrefOf(value);
    if (href === undefined) found.embed(key, value);
    else if (value.href === undefined && value.url === undefined) found.link(key, href);
    else found.property(key, href, value.href === undefined ? {} : value);
  } else if (isJsonObject(value) && depth > 0) {
    const entries = Object.entries(value).filter(([name]) => !name.includes('@'));
    if (entries.some(([name, member]) => name.startsWith('/') && isResource(member)))
      collectByPath(key, entries, found);
    else for (const [name, member] of entries) if (!found.has(name)) collectNested(name, member, found, depth - 1);
  }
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
