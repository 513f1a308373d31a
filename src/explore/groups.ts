import { expandTemplate, type Link, type Resource } from '../index.js';
import { localPart } from '../support/nearest.js';
import { before, parseUrl } from '../support/url.js';
import { append } from '../support/values.js';

/** All that a resource has under one rel. A thing that is both linked and embedded is only among the items. */
export interface Group {
  from: Resource;
  rel: string;
  /** The rel, or its last part if it is a URL and that part is enough to follow it. */
  name: string;
  links: Link[];
  items: Resource[];
}

/** One link or embedded item: a thing that has a number on the screen. */
export interface Target {
  group: Group;
  member: Link | Resource;
}

export const isLink = (member: Link | Resource): member is Link => 'href' in member;
export const sizeOfGroup = ({ links, items }: Group): number => links.length + items.length;

/** Whether a rel leads to one thing: it has one member, or links to the same thing in several media types. */
export function isSingle(group: Group): boolean {
  const { links, items } = group;
  if (sizeOfGroup(group) < 2) return true;
  const countOf = (keyOf: (link: Link) => unknown): number => new Set(links.map(keyOf)).size;
  const pathOf = ({ href }: Link): string => before('?', href).replace(/\.\w+$/, '');
  return items.length === 0 && countOf(({ type }) => type) === links.length && countOf(pathOf) === 1;
}

const known = new WeakMap<Resource, Group[]>();

export function groupsOf(from: Resource): Group[] {
  const groups = known.get(from) ?? readGroups(from);
  known.set(from, groups);
  return groups;
}

/** The group that a typed rel stands for, if there is exactly one. */
export function findGroup(from: Resource, typed: string): Group | undefined {
  const tests = [
    (rel: string): boolean => rel === typed,
    (rel: string): boolean => !typed.includes(':') && rel.toLowerCase() === typed.toLowerCase(),
    (rel: string): boolean => localPart(rel) === typed,
    (rel: string): boolean => typed.includes('://') && from.has(typed) && from.docs(rel) === typed,
  ];
  for (const test of tests) {
    const found = groupsOf(from).filter(({ rel }) => test(rel));
    if (found.length > 0) return found.length === 1 ? found[0] : undefined;
  }
  return undefined;
}

/** Where a link leads when it is given no variable. */
export function addressOf({ href, templated }: Link, from: Resource): string {
  return before('#', (templated && parseUrl(expandOrKeep(href), from.url)?.href) || href);
}

function expandOrKeep(template: string): string {
  try {
    return expandTemplate(template, {});
  } catch {
    return template;
  }
}

function readGroups(from: Resource): Group[] {
  const { rels } = from;
  const linksByRel = new Map<string, Link[]>();
  for (const link of from.links) append(linksByRel, link.rel, link);
  const relsByEnding = new Map<string, string[]>();
  for (const rel of rels) append(relsByEnding, localPart(rel).toLowerCase(), rel);

  return rels.map((rel) => {
    const items = from.embedded(rel);
    const ending = localPart(rel);
    const isShortened =
      rel.includes('://') && /\D/.test(ending) && relsByEnding.get(ending.toLowerCase())?.length === 1;
    const links = withoutTwins(distinct(linksByRel.get(rel) ?? []), items, from);
    return { from, rel, name: isShortened ? ending : rel, links, items };
  });
}

/** Whether two links are the same in all that selects one. */
export const linkKey = ({ href, name, type, hreflang, profile, classes, method }: Link): string =>
  [href, name, type, hreflang, profile, classes, typeof method === 'string' ? method : ''].join('\n');

function distinct(links: Link[]): Link[] {
  return links.length < 2 ? links : [...new Map(links.map((link) => [linkKey(link), link])).values()];
}

function withoutTwins(links: Link[], items: Resource[], from: Resource): Link[] {
  if (links.length === 0 || items.length === 0) return links;
  const embedded = new Set(items.flatMap(({ self }) => (self === undefined ? [] : before('#', self))));
  if (embedded.size === 0 && links.length === items.length) return [];
  return links.filter((link) => !embedded.delete(addressOf(link, from)));
}
