import type { Style } from '../terminal/style.js';
import { type Cell, cell, type Paint } from './table.js';

/** What a screen is drawn with. */
export interface Canvas {
  width: number;
  style: Style;
  /** The origin that goes without saying. */
  origin: string;
  redact(text: string): string;
  /** A person is at the shell's prompt, so a screen may suggest a command. */
  isInteractive?: boolean;
  /** The user has asked for the links to see their URLs, so these are not cut. */
  keepsUrlsWhole?: boolean;
}

/** A part of a screen. It has a line for each row, and draws only the rows that are asked for. */
export interface Section {
  kind: 'data' | 'links' | 'items' | 'actions';
  title: string;
  /** What the heading says after the title. */
  remark?: string | undefined;
  length: number;
  /** The lines that come before the rows: 1 for a table's head. */
  headLength: number;
  draw(from: number, to: number): string[];
  /** The same in fewer lines, for a screen that is too short. */
  fold?(): Section;
}

export const urlCell = (url: string | undefined, canvas: Canvas, paint?: Paint): Cell => ({
  ...cell(url && shortUrl(url, canvas), paint),
  isUrl: true,
});

/** A URL as it is shown: without secrets, and without the origin that the screen's top names. */
export function shortUrl(url: string, { origin, redact }: Canvas): string {
  return redact(url.startsWith(`${origin}/`) ? url.slice(origin.length) : url);
}
