import { STATUS_CODES } from 'node:http';
import type { Link, Resource } from '../index.js';
import { isWebPage, mediaTypeOf } from './follow.js';
import { type Group, groupsOf, type Target } from './groups.js';
import { dataOf } from './steps.js';
import { byteSize } from './text.js';

// What a screen holds, whatever draws it. No text here is escaped yet.

// More links than this under one rel get a section of their own, so that they cannot crowd out `next`.
const FEW_LINKS = 3;
// More rels than this with one embedded thing each are references, as links are, rather than short lists.
const FEW_TABLES = 2;

/** Targets that are shown together. */
export interface Block {
  /** Absent for the list of assorted links. */
  group?: Group;
  isTable: boolean;
  targets: Target[];
}

/** A resource's links and embedded items, sorted into the lists and tables of its screen. */
export function blocksOf(resource: Resource): Block[] {
  const groups = groupsOf(resource);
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
