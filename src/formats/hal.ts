import { asList, copyExcept, isRecord, type Values } from '../support/values.js';
import { readTemplates } from './hal-forms.js';
import { collectLinkList, json } from './json.js';
import type { Collector, Embedding, Reader } from './reader.js';

const isControlKey = (key: string): boolean => key === '_links' || key === '_embedded' || key === '_templates';
const isControlKeyOrAlias = (key: string): boolean => key === '_embed' || isControlKey(key);

/** Some servers write `_embed` for `_embedded`. */
const usesAlias = (node: Values): boolean => isRecord(node._embed) && !node._embedded;
const embeddedIn = (node: Values): unknown => (usesAlias(node) ? node._embed : node._embedded);

export const hal: Reader<Values> = {
  name: (node) => (isRecord(node._templates) ? 'hal-forms' : 'hal'),
  data: (node) => copyExcept(node, usesAlias(node) ? isControlKeyOrAlias : isControlKey),
  properties: (node) => node,
  forms: (node, warn) => readTemplates(node._templates, warn),

  relations(node, collector) {
    if (Array.isArray(node._links)) collectLinkList(node._links, collector);
    else for (const [rel, links] of relsIn(node._links, '_links', collector)) collectLinks(rel, links, collector);

    const embedded = embeddedIn(node);
    if (Array.isArray(embedded) && embedded.length > 0) {
      collector.warn('SPEC_VIOLATION', '"_embedded" is an array, so its members are listed under "item".');
      collectEmbedded(['item'], embedded, collector);
    } else for (const [rel, members] of relsIn(embedded, '_embedded', collector)) collectRel(rel, members, collector);
  },

  lists(node) {
    const embedded = embeddedIn(node);
    const lists = arraysIn(embedded);
    if (lists.length > 0 || !isRecord(node._links)) return lists;
    // Some servers write a page's only item as an object. Others write every link as an array, even `self`.
    const isPage = ['next', 'prev', 'first'].some((rel) => rel in (node._links as Values));
    if (isPage && isRecord(embedded)) return Object.keys(embedded);
    const linked = Array.isArray(node._links.self) ? [] : arraysIn(node._links);
    return linked.filter((rel) => !['curies', 'alternate', 'profile'].includes(rel));
  },
};

function arraysIn(section: unknown): string[] {
  return isRecord(section) ? Object.keys(section).filter((rel) => Array.isArray(section[rel])) : [];
}

export function looksLikeHal(node: Values): boolean {
  return '_links' in node || '_embedded' in node || '_templates' in node || usesAlias(node);
}

function relsIn(section: unknown, key: string, collector: Collector): [string, unknown][] {
  if (isRecord(section)) return Object.entries(section);
  // PHP writes an empty object as `[]`.
  if (asList(section).length > 0) collector.warn('BROKEN_CONTROL', `"${key}" is not an object and was skipped.`);
  return [];
}

function collectLinks(rel: string, written: unknown, collector: Collector): void {
  if (Array.isArray(written)) {
    for (const link of written) collectLinks(rel, link, collector);
    return;
  }
  const attributes = isRecord(written) ? written : { href: written };
  const { href, name } = attributes;
  if (href === null) return;
  if (typeof href !== 'string') collector.warn('BROKEN_CONTROL', `The link "${rel}" has no href and was skipped.`);
  else if (rel !== 'curies') collector.link({ rel, href, attributes });
  else if (typeof name === 'string') collector.curie(name, href);
}

/** WordPress embeds one answer for each link of a rel, in the links' order. An inner list is a collection's members. */
function collectRel(rel: string, written: unknown, collector: Collector): void {
  const hasLists = Array.isArray(written) && written.some(Array.isArray);
  if (!hasLists) {
    collectEmbedded([rel], written, collector);
    return;
  }
  const links = collector.links.filter((link) => link.rel === rel);
  for (const [position, answer] of written.entries()) {
    const link = Array.isArray(answer) && links.length === written.length ? links[position] : undefined;
    if (link) link.isCollection = true;
    collectEmbedded([rel], answer, collector, link && { memberOf: link });
  }
}

function collectEmbedded(rels: string[], written: unknown, collector: Collector, embedding?: Embedding): void {
  if (Array.isArray(written)) for (const member of written) collectEmbedded(rels, member, collector, embedding);
  else if (written !== null) collector.embed(rels, written, isRecord(written) ? hal : json, embedding);
}
