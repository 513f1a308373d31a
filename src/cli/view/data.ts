import { columnsOf, flatten } from '../../explore/columns.js';
import { exactData } from '../../explore/exact.js';
import { isWebPage } from '../../explore/follow.js';
import { pageText } from '../../explore/page-text.js';
import { describeBody, repeatsControl } from '../../explore/screen.js';
import { counted, escapeLines } from '../../explore/text.js';
import type { Resource } from '../../index.js';
import { isPlain, isRecord } from '../../support/values.js';
import { cut, flow } from '../terminal/width.js';
import { drawRecords, valueCell } from './records.js';
import type { Canvas, Section } from './section.js';
import { type Cell, cell, columnWidths, drawTable, totalWidth } from './table.js';

const MAX_DEPTH = 6;
const MAX_FOLDED = 200;

const isTable = (value: unknown): value is unknown[] =>
  Array.isArray(value) && value.length > 1 && value.every(isPlain);

/** The data as names and values, with a table for each list of records in it. */
export function dataSections(resource: Resource, canvas: Canvas): Section[] {
  if (resource.format === 'binary' || isWebPage(resource)) return [textSection(describeBody(resource), canvas)];
  if (resource.format === 'text') return [textSection(resource.text().trimEnd(), canvas)];
  if (resource.format === 'html') {
    const lines = pageText(resource.text()).flatMap((paragraph) => flow(paragraph.split(' '), canvas.width - 2));
    return [textSection(lines.join('\n'), canvas)];
  }
  const entries = entriesOf(resource, canvas);
  const pairs = entries.filter(([, value]) => !isTable(value));
  const tables = entries.flatMap(([name, value]) => (isTable(value) ? tableSection(name, value, canvas) : []));
  return pairs.length > 0 ? [pairSection(pairs, canvas), ...tables] : tables;
}

/** The data as one section, in which a table takes one line. */
export function dataOverview(resource: Resource, canvas: Canvas): Section[] {
  const sections = dataSections(resource, canvas);
  if (sections.length < 2) return sections;
  const entries = entriesOf(resource, canvas);
  return [
    pairSection(
      entries.map(([name, value]) => [name, isTable(value) ? `(${counted(value.length, 'row')})` : value]),
      canvas,
    ),
  ];
}

function entriesOf(resource: Resource, { isInteractive }: Canvas): [string, unknown][] {
  // The members of a bare list are shown as its items.
  if (Array.isArray(resource.data) && resource.has('item')) return [];
  const data = exactData(resource);
  if (isRecord(data) && Object.keys(data).length === 0) return [];
  const entries = flatten(data, MAX_DEPTH);
  if (!isInteractive) return entries;
  const isRepeated = repeatsControl(resource);
  // Annotations such as `@odata.type` would take the first lines from what the resource is about.
  const rank = ([name]: [string, unknown]): number => Number(name.includes('@'));
  return entries.filter(([name, value]) => !isRepeated(name, value)).sort((a, b) => rank(a) - rank(b));
}

function pairSection(pairs: [string, unknown][], { width, style }: Canvas): Section {
  const row = ([name, value]: [string, unknown]) => [cell(name, style.dim), valueCell(value, width, style)];
  const draw = (from: number, to: number): string[] => drawTable(pairs.slice(from, to).map(row), width);
  const section: Section = { kind: 'data', title: 'Data', length: pairs.length, headLength: 0, draw };
  const fold = (): Section => {
    const lines = foldPairs(pairs.map(row), width);
    return { ...section, length: lines.length, draw: (from, to) => lines.slice(from, to) };
  };
  return pairs.length > MAX_FOLDED ? section : { ...section, fold };
}

/** Names and values side by side, in as many columns as fit uncut. */
function foldPairs(pairs: Cell[][], width: number): string[] {
  const spaced = (pair: Cell[], column: number): Cell[] => (column === 0 ? pair : [{ text: ' ' }, ...pair]);
  for (let columns = Math.min(pairs.length, 4); columns > 1; columns--) {
    const rows = Array.from({ length: Math.ceil(pairs.length / columns) }, (_, row) =>
      pairs.slice(row * columns, (row + 1) * columns).flatMap(spaced),
    );
    if (totalWidth(columnWidths(rows)) <= width) return drawTable(rows, width);
  }
  return drawTable(pairs, width);
}

function tableSection(name: string, records: unknown[], canvas: Canvas): Section {
  const draw = (from: number, to: number): string[] =>
    drawRecords(
      records.slice(from, to).map((record) => ({ values: columnsOf(record) })),
      canvas,
    );
  return {
    kind: 'data',
    title: `Data: ${name}`,
    remark: counted(records.length, 'row'),
    length: records.length,
    headLength: 1,
    draw,
  };
}

function textSection(text: string, { width }: Canvas): Section {
  const lines = text.split(/\r?\n/);
  const draw = (from: number, to: number): string[] =>
    lines
      .slice(from, to)
      .flatMap(escapeLines)
      .map((line) => cut(`  ${line}`, width));
  return { kind: 'data', title: 'Body', length: lines.length, headLength: 0, draw };
}
