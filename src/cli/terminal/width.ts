import { eastAsianWidth } from 'get-east-asian-width';

// All of these take text that is escaped already and has no colour yet.

const ONE_CELL_EACH = /^[ -~·…›×]*$/;
let segmenter: Intl.Segmenter | undefined;

function* characters(text: string): Generator<[character: string, cells: number]> {
  segmenter ??= new Intl.Segmenter();
  // Each step of the segmenter costs as much as its text is long, so it gets short pieces.
  for (const [piece] of text.matchAll(/.{1,256}/gsu)) {
    for (const { segment } of segmenter.segment(piece)) yield [segment, cellsOf(segment)];
  }
}

function cellsOf(character: string): number {
  if (/^[\p{Mn}\p{Cf}]+$/u.test(character)) return 0;
  return /\p{Emoji_Presentation}|\ufe0f/u.test(character) ? 2 : eastAsianWidth(character.codePointAt(0) as number);
}

/** The terminal cells that text takes. */
export function widthOf(text: string): number {
  if (ONE_CELL_EACH.test(text)) return text.length;
  let width = 0;
  for (const [, cells] of characters(text)) width += cells;
  return width;
}

/** Text in pieces that each fit a width. */
export function* wrap(text: string, width: number): Generator<string> {
  if (text.length * 2 <= width) return yield text;
  let line = '';
  let used = 0;
  for (const [character, cells] of characters(text)) {
    if (used + cells > width && line) {
      yield line;
      [line, used] = ['', 0];
    }
    line += character;
    used += cells;
  }
  yield line;
}

/** Text that fits a width, ending in `…` if it had to be shortened. */
export function cut(text: string, width: number): string {
  if (width < 1) return '';
  if (ONE_CELL_EACH.test(text)) return text.length <= width ? text : `${text.slice(0, width - 1)}…`;
  const [whole] = wrap(text, width);
  if (whole === text && widthOf(text) <= width) return text;
  const [start = ''] = wrap(text, width - 1);
  return widthOf(start) < width ? `${start}…` : '…';
}

/** Like `cut`, for a URL, whose end tells most. */
export function cutMiddle(text: string, width: number): string {
  if (text.length <= width || width < 12 || !ONE_CELL_EACH.test(text)) return cut(text, width);
  const start = Math.floor(width * 0.4);
  return `${text.slice(0, start)}…${text.slice(start + 1 - width)}`;
}

/** The spaces that would bring text up to a width. */
export const padding = (text: string, width: number): string => ' '.repeat(Math.max(0, width - widthOf(text)));

/** Joins words into lines that fit a width. A word that is too long has a line to itself. */
export function flow(words: string[], width: number): string[] {
  const lines: string[] = [];
  for (const word of words) {
    const last = lines.at(-1);
    if (last !== undefined && widthOf(last) + 1 + widthOf(word) <= width) lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(word);
  }
  return lines;
}

/** The room that output has. It is endless in a pipe or a file, so that nothing is cut there. */
interface Size {
  width: number;
  height: number;
}

export function sizeOf({ isTTY, columns, rows }: NodeJS.WriteStream): Size {
  if (!isTTY) return { width: Infinity, height: Infinity };
  return { width: Math.max(columns || 80, 20), height: Math.max(rows || 24, 8) };
}
