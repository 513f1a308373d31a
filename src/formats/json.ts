import { isJsonObject } from '../support/json.js';
import { asList, copy, copyExcept, isRecord, type Values } from '../support/values.js';
import { toNames } from './coerce.js';
import type { Collector, Reader } from './reader.js';

/** Plain JSON. Its one declared control is the widespread `links: [{ rel, href }]`. */
export const json: Reader = {
  isPlain: true,
  name: () => 'json',
  properties: (node) => (isJsonObject(node) ? node : undefined),
  data: (node) => (hasLinkList(node) ? copyExcept(node, (key) => key === 'links') : copy(node)),
  relations(node, collector) {
    if (isRecord(node) && Array.isArray(node.links)) collectLinkList(node.links.filter(isLink), collector);
  },
};

export function isLink(link: unknown): boolean {
  return isRecord(link) && typeof link.rel === 'string' && 'href' in link;
}

function hasLinkList(node: unknown): node is Values {
  return isRecord(node) && Array.isArray(node.links) && node.links.length > 0 && node.links.every(isLink);
}

/** Links that carry their own `rel`, as Siren's do. */
export function collectLinkList(links: unknown, collector: Collector): void {
  for (const link of asList(links)) {
    const attributes = isRecord(link) ? link : {};
    const { href } = attributes;
    if (link === null || href === null) continue;
    const rels = toNames(attributes.rel);
    if (rels.length === 0) collector.warn('BROKEN_CONTROL', 'A link has no rel and was skipped.');
    else if (typeof href !== 'string')
      collector.warn('BROKEN_CONTROL', `The link "${rels}" has no href and was skipped.`);
    else for (const rel of new Set(rels)) collector.link({ rel, href, attributes });
  }
}
