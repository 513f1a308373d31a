import { type Columns, rankedNames } from '../../explore/columns.js';
import { counted } from '../../explore/text.js';
import { isNumeric } from '../../explore/write/fields.js';
import type { Style } from '../terminal/style.js';
import type { Canvas } from './section.js';
import { type Cell, cell, columnWidths, drawTable, spell, totalWidth } from './table.js';

// A column is left out rather than made narrower than this.
const MIN_COLUMN_WIDTH = 18;

export function valueCell(value: unknown, width: number, style: Style): Cell {
  const paint =
    value === null || value === ''
      ? style.dim
      : (typeof value === 'object' && !isNumeric(value)) || typeof value === 'string'
        ? undefined
        : style.yellow;
  return { text: value === undefined ? '' : spell(value, width), paint };
}

/** A row of a table: its number, if it can be followed, and its values by column. */
export interface Row {
  number?: number;
  values: Columns;
}

/** A head and a line for each row, with as many columns as fit. */
export function drawRecords(rows: Row[], { width, style }: Canvas): string[] {
  const numbers = [rows[0]?.number === undefined ? '' : '#', ...rows.map(({ number }) => String(number ?? ''))];
  const columns = [numbers.map((text): Cell => ({ text, paint: style.dim, isRightAligned: true }))];
  const names = rankedNames(rows.map(({ values }) => values));
  const widths = columnWidths(columns.flat().map((one) => [one]));
  for (const name of names) {
    const values = rows.map((row) => row.values.get(name));
    const isRightAligned = values.every((value) => value === undefined || value === null || isNumeric(value));
    const cells = [cell(name, style.dim), ...values.map((value) => valueCell(value, width, style))];
    widths.push(Math.min(columnWidths(cells.map((one) => [one]))[0] as number, MIN_COLUMN_WIDTH));
    const reserved = columns.length < names.length ? 10 : 0;
    if (columns.length > 1 && totalWidth(widths) + reserved > width) break;
    columns.push(cells.map((one) => ({ ...one, isRightAligned })));
  }
  const lines = numbers.map((_, row) => columns.map((column) => column[row] as Cell));
  const left = names.length - (columns.length - 1);
  if (left > 0) lines[0]?.push(cell(`+${counted(left, 'col')}`, style.dim));
  return drawTable(lines, width);
}
