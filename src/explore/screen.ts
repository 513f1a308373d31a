import { STATUS_CODES } from 'node:http';
import type { Link, Resource } from '../index.js';
import { parseUrl } from '../support/url.js';
import { isWebPage, mediaTypeOf } from './follow.js';
import { type Group, groupsOf, sizeOfGroup, type Target } from './groups.js';
import { dataOf } from './steps.js';
import { byteSize } from './text.js';

// What a screen holds, whatever draws it. No text here is escaped yet.

// More links than this under one rel get a section of their own, so that they cannot crowd out `next`.
const FEW_LINKS = 3;
// More rels than this with one embedded thing each are references, as links are, rather than short lists.
const FEW_TABLES = 2;

// What a browser loads to draw a page would come before the links that a reader wants.
const ASSET_REL =
  /^(?:stylesheet|shortcut|manifest|(?:apple-touch-|mask-)?icon|(?:module)?preload|preconnect|(?:dns-)?prefetch)$/i;

/** Targets that are shown together. */
export interface Block {
  /** Absent for the list of assorted links. */
  group?: Group;
  isTable: boolean;
  targets: Target[];
}

/** A resource's links and embedded items, sorted into the lists and tables of its screen. */
export function blocksOf(resource: Resource): Block[] {
  const groups = groupsOf(resource).filter(({ rel }) => resource.format !== 'html' || !ASSET_REL.test(rel));
  const hasReferences = groups.filter(({ items }) => items.length === 1).length > FEW_TABLES;
  const assorted: Block = { isTable: false, targets: [] };
  const blocks = [assorted];
  for (const group of groups) {
    const [links = [], items = []] = [group.links, group.items].map((members) =>
      members.map((member) => ({ group, member })),
    );
    if (links.length > FEW_LINKS) blocks.push({ group, isTable: false, targets: links });
    else assorted.targets.push(...links);
    if (items.length === 1 && hasReferences) assorted.targets.push(...items);
    else blocks.push({ group, isTable: true, targets: items });
  }
  return blocks.filter(({ targets }) => targets.length > 0);
}

/** Everything that has a number on a resource's screen, in order. */
export const targetsOf = (resource: Resource): Target[] => blocksOf(resource).flatMap(({ targets }) => targets);

/** What a link says about itself, besides its rel and its URL. */
export function describeLink({ name, title, type, hreflang, deprecation }: Link): string {
  const isTelling = type !== undefined && !/json/i.test(type);
  const parts = [
    deprecation !== undefined && '(deprecated)',
    name !== title && name,
    title,
    isTelling && type,
    hreflang,
  ];
  return parts.filter(Boolean).join(' · ');
}

export function describeItem(item: Resource): string {
  const { name, title } = dataOf(item);
  return ['(embedded)', [item.title, name, title].find((text) => typeof text === 'string')].filter(Boolean).join(' ');
}

/** What a body is, for when it cannot be shown. */
export function describeBody(resource: Resource): string {
  const size = byteSize(resource.bytes().length);
  if (isWebPage(resource)) return `An HTML page of ${size}, not an API document.`;
  return `A binary body: ${size} of ${mediaTypeOf(resource) || 'unknown type'}.`;
}

export const statusText = (status: number): string => `${status} ${STATUS_CODES[status] ?? ''}`.trimEnd();

/** Whether `discover` is worth suggesting: the resource is a whole JSON document, and it has no action. */
export function mayHaveHiddenActions({ actions, format, isEmbedded }: Resource): boolean {
  return actions.length === 0 && !isEmbedded && !['text', 'html', 'binary', 'empty'].includes(format);
}

/** In plain JSON, links and items are a part of the data too. This tells which members a screen would show twice. */
export function repeatsControl(resource: Resource): (name: string, value: unknown) => boolean {
  if (resource.format !== 'json' && resource.format !== 'json-api') return () => false;
  const hrefs = new Set(resource.links.map(({ href }) => href));
  const sizes = new Map(groupsOf(resource).map((group) => [group.rel, sizeOfGroup(group)]));
  return (name, value) => {
    if (Array.isArray(value)) return value.length > 0 && sizes.get(name) === value.length;
    if (typeof value !== 'string' || !/^(?:https?:)?\//.test(value)) return false;
    return hrefs.has(value) || hrefs.has(parseUrl(value, resource.url)?.href ?? '');
  };
}
