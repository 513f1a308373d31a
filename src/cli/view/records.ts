import { isRecord } from '../../support/values.js';
import type { Style } from '../terminal/style.js';
import { counted } from '../terminal/text.js';
import type { Canvas } from './section.js';
import { type Cell, cell, columnWidths, drawTable, spell, totalWidth } from './table.js';

const LEADING = ['id', 'name', 'title'];
// A column is left out rather than made narrower than this.
const NARROWEST = 18;
const MOST_COLUMNS = 40;

/** The values in a record under dotted names, as deep as `levels` goes. */
export function flatten(value: unknown, levels: number, name = ''): [string, unknown][] {
  const entries = isRecord(value) && levels > 0 ? Object.entries(value) : [];
  if (entries.length === 0) return [[name, value]];
  return entries.flatMap(([key, member]) => flatten(member, levels - 1, name ? `${name}.${key}` : key));
}

const isNumber = (value: unknown): boolean => typeof value === 'number' || typeof value === 'bigint';

export function valueCell(value: unknown, width: number, style: Style): Cell {
  const paint =
    value === null || value === ''
      ? style.dim
      : typeof value === 'object' || typeof value === 'string'
        ? undefined
        : style.yellow;
  return { text: value === undefined ? '' : spell(value, width), paint };
}

/** A row of a table: its number, if it can be followed, and its values by column. */
export interface Row {
  number?: number;
  values: Map<string, unknown>;
}

export function columnsOf(data: unknown): Map<string, unknown> {
  if (!isRecord(data)) return new Map([['value', data]]);
  return new Map(Object.keys(data).length > 0 ? flatten(data, 2) : []);
}

/** Columns that name a row come first, and those with nested values or none last. */
function rankedNames(rows: Row[]): string[] {
  const names = new Set<string>();
  for (const { values } of rows) for (const name of values.keys()) if (names.size < MOST_COLUMNS) names.add(name);
  const isPlain = (value: unknown): boolean => value !== undefined && value !== '' && typeof value !== 'object';
  const rank = (name: string): number => {
    if (!rows.some(({ values }) => isPlain(values.get(name)))) return LEADING.length + 1;
    const place = LEADING.indexOf(name.split('.')[0] as string);
    return place < 0 ? LEADING.length : place;
  };
  return [...names]
    .map((name) => ({ name, rank: rank(name) }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ name }) => name);
}

/** A head and a line for each row, with as many columns as fit. */
export function drawRecords(rows: Row[], { width, style }: Canvas): string[] {
  const numbers = [rows[0]?.number === undefined ? '' : '#', ...rows.map(({ number }) => String(number ?? ''))];
  const columns = [numbers.map((text): Cell => ({ text, paint: style.dim, isRightAligned: true }))];
  const names = rankedNames(rows);
  const widths = columnWidths(columns.flat().map((one) => [one]));
  for (const name of names) {
    const values = rows.map((row) => row.values.get(name));
    const isRightAligned = values.every((value) => value === undefined || value === null || isNumber(value));
    const cells = [cell(name, style.dim), ...values.map((value) => valueCell(value, width, style))];
    widths.push(Math.min(columnWidths(cells.map((one) => [one]))[0] as number, NARROWEST));
    const reserved = columns.length < names.length ? 10 : 0;
    if (columns.length > 1 && totalWidth(widths) + reserved > width) break;
    columns.push(cells.map((one) => ({ ...one, isRightAligned })));
  }
  const lines = numbers.map((_, row) => columns.map((column) => column[row] as Cell));
  const left = names.length - (columns.length - 1);
  if (left > 0) lines[0]?.push(cell(`+${counted(left, 'col')}`, style.dim));
  return drawTable(lines, width);
}
