import { escapeLine, safeJson } from '../../explore/text.js';
import { cut, cutMiddle, padding, widthOf } from '../terminal/width.js';

export type Paint = (text: string) => string;

/** Text that is escaped already. */
export interface Cell {
  text: string;
  paint?: Paint | undefined;
  isRightAligned?: boolean;
  isUrl?: boolean;
}

const GAP = '  ';
// Where nothing is cut, one long value must not push every row's next column out of sight.
const MAX_PADDED_WIDTH = 48;
// The part of a line that the other columns may take from a last one that is not cut.
const MAX_START_SHARE = 0.6;
const BREAKS: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

/** A value on one line, escaped. Of a long one, only as much is prepared as could be shown. */
export function spell(value: unknown, width = Infinity): string {
  if (typeof value !== 'string' || value === '') return safeJson(value).slice(0, width * 8);
  return escapeLine(value.slice(0, width * 8).replace(/[\n\r\t]/g, (character) => BREAKS[character] as string));
}

export const cell = (text: string | undefined, paint?: Paint): Cell => ({ text: text ? spell(text) : '', paint });

export function columnWidths(rows: Cell[][]): number[] {
  const widths: number[] = [];
  for (const row of rows)
    for (const [i, { text }] of row.entries()) widths[i] = Math.max(widths[i] ?? 0, widthOf(text));
  return widths;
}

/** The cells that indented columns take. An empty column takes none. */
export const totalWidth = (widths: number[]): number =>
  widths.reduce((sum, width) => sum + (width > 0 ? GAP.length + width : 0), 0);

/** Narrows the widest columns until all fit. */
function narrowed(widths: number[], room: number): number[] {
  if (room === Infinity) return widths.map((width) => Math.min(width, MAX_PADDED_WIDTH));
  const cappedAt = (cap: number): number[] => widths.map((width) => Math.min(width, cap));
  let cap = room;
  while (cap > 0 && totalWidth(cappedAt(cap)) > room) cap--;
  return cappedAt(cap);
}

function drawCell({ text, paint = String, isRightAligned, isUrl }: Cell, room: number, isCut = true): string {
  if (room === 0) return '';
  const shown = isCut ? (isUrl ? cutMiddle : cut)(text, room) : text;
  return GAP + (isRightAligned ? padding(shown, room) + paint(shown) : paint(shown) + padding(shown, room));
}

/** Indented lines in which the cells of each column align, and which fit a width. */
export function drawTable(rows: Cell[][], width: number): string[] {
  const widths = narrowed(columnWidths(rows), width);
  const draw = (cell: Cell, column: number): string => drawCell(cell, widths[column] as number, width !== Infinity);
  return rows.map((row) => row.map(draw).join('').trimEnd());
}

/** Like `drawTable`, but the last column is never cut. A cell of it that does not fit goes below its row. */
export function drawTableWithWholeEnds(rows: Cell[][], width: number): string[] {
  if (totalWidth(columnWidths(rows)) <= width) return drawTable(rows, width);
  const widths = narrowed(columnWidths(rows).slice(0, -1), Math.floor(width * MAX_START_SHARE));
  const room = width - totalWidth(widths) - GAP.length;
  return rows.flatMap((row) => {
    const start = widths.map((columnWidth, i) => drawCell(row[i] as Cell, columnWidth)).join('');
    const { text, paint = String } = row.at(-1) as Cell;
    if (widthOf(text) <= room) return (start + GAP + paint(text)).trimEnd();
    return [start.trimEnd(), GAP.repeat(3) + paint(text)];
  });
}
