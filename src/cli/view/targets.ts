import type { Link, Resource } from '../../index.js';
import { counted } from '../terminal/text.js';
import { type Group, groupsOf, isLink, type Target } from '../walk/groups.js';
import { dataOf } from '../walk/steps.js';
import { columnsOf, drawRecords, type Row } from './records.js';
import { type Canvas, type Section, shortUrl, urlCell } from './section.js';
import { type Cell, cell, drawTable } from './table.js';

// More links than this under one rel get a section of their own, so that they cannot crowd out `next`.
const FEW_LINKS = 3;
// More rels than this with one embedded thing each are references, as links are, rather than short lists.
const FEW_TABLES = 2;

/** Targets that are shown together. */
interface Block {
  /** Absent for the list of assorted links. */
  group?: Group;
  isTable: boolean;
  targets: Target[];
}

function blocksOf(resource: Resource): Block[] {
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

export function targetSections(resource: Resource, canvas: Canvas): Section[] {
  let numbered = 0;
  return blocksOf(resource).map(({ group, isTable, targets }): Section => {
    const first = numbered + 1;
    numbered += targets.length;
    const draw = (from: number, to: number): string[] =>
      isTable && group
        ? drawItems(group.items.slice(from, to), first + from, canvas)
        : drawLinks(targets.slice(from, to), first + from, canvas);
    const { length } = targets;
    if (!group) return { kind: 'links', title: 'Links', length, headLength: 0, draw };
    if (!isTable)
      return {
        kind: 'links',
        title: `Links: ${group.name}`,
        remark: counted(length, 'link'),
        length,
        headLength: 0,
        draw,
      };
    const actions = group.items[0]?.actions.map(({ name }) => name).join(', ');
    const remark = counted(length, 'item') + (actions ? ` · can ${actions}` : '');
    return { kind: 'items', title: `Embedded: ${group.name}`, remark, length, headLength: 1, draw };
  });
}

export function drawItems(items: Resource[], first: number, canvas: Canvas): string[] {
  return drawRecords(
    items.map((item, i) => ({ number: first + i, values: itemColumns(item, canvas) })),
    canvas,
  );
}

function itemColumns(item: Resource, canvas: Canvas): Row['values'] {
  const values = columnsOf(item.data);
  const { title, self, classes } = item;
  if (title !== undefined && !values.has('title') && ![...values.values()].includes(title)) values.set('title', title);
  if (values.size === 0 && classes.length > 0) values.set('class', classes.join(' '));
  if (values.size < 2 && self !== undefined) values.set('self', shortUrl(self, canvas));
  return values;
}

function drawLinks(targets: Target[], first: number, canvas: Canvas): string[] {
  const { style, width } = canvas;
  const rows = targets.map(({ group, member }, i): Cell[] => {
    const href = isLink(member) ? member.href : member.self;
    return [
      { text: String(first + i), paint: style.dim, isRightAligned: true },
      cell(group.name, style.cyan),
      cell(isLink(member) ? describeLink(member) : describeItem(member)),
      urlCell(href, canvas, style.dim),
    ];
  });
  return drawTable(rows, width);
}

function describeLink({ name, title, type, hreflang, deprecation }: Link): string {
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

function describeItem(item: Resource): string {
  const { name, title } = dataOf(item);
  return ['(embedded)', [item.title, name, title].find((text) => typeof text === 'string')].filter(Boolean).join(' ');
}
