import { itemColumns } from '../../explore/columns.js';
import { isLink, type Target } from '../../explore/groups.js';
import { blocksOf, describeItem, describeLink } from '../../explore/screen.js';
import { counted } from '../../explore/text.js';
import type { Resource } from '../../index.js';
import { drawRecords } from './records.js';
import { type Canvas, type Section, shortUrl, urlCell } from './section.js';
import { type Cell, cell, drawTable, drawTableWithWholeEnds } from './table.js';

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

/** The links and items as one section, in which each list takes one line. */
export function targetOverview(resource: Resource, canvas: Canvas): Section {
  const { style, width } = canvas;
  let numbered = 0;
  const rows = blocksOf(resource).flatMap(({ group, isTable, targets }): Cell[][] => {
    const first = numbered + 1;
    numbered += targets.length;
    if (!group || targets.length === 1) return targets.map((target, i) => linkRow(target, first + i, canvas));
    const range = { text: `${first}-${numbered}`, paint: style.dim, isRightAligned: true };
    return [[range, cell(group.name, style.cyan), cell(counted(targets.length, isTable ? 'item' : 'link'))]];
  });
  return {
    kind: 'links',
    title: 'Links',
    length: rows.length,
    headLength: 0,
    draw: (from, to) => drawTable(rows.slice(from, to), width),
  };
}

export function drawItems(items: Resource[], first: number, canvas: Canvas): string[] {
  return drawRecords(
    items.map((item, i) => ({ number: first + i, values: itemColumns(item, (url) => shortUrl(url, canvas)) })),
    canvas,
  );
}

function linkRow({ group, member }: Target, number: number, canvas: Canvas): Cell[] {
  const { style } = canvas;
  return [
    { text: String(number), paint: style.dim, isRightAligned: true },
    cell(group.name, style.cyan),
    cell(isLink(member) ? describeLink(member) : describeItem(member)),
    urlCell(isLink(member) ? member.href : member.self, canvas, style.dim),
  ];
}

function drawLinks(targets: Target[], first: number, canvas: Canvas): string[] {
  return (canvas.keepsUrlsWhole ? drawTableWithWholeEnds : drawTable)(
    targets.map((target, i) => linkRow(target, first + i, canvas)),
    canvas.width,
  );
}
