import { printable } from '../../support/printable.js';
import { escapeUnits } from '../escape.js';

/** A function for each colour, which wraps a text in the codes of a terminal. chalk and picocolors fit this. */
export type TextStyle = Record<'bold' | 'dim' | 'red' | 'green' | 'yellow' | 'cyan', (text: string) => string>;

/** The options of `renderMap` and `renderDiff`. */
export interface RenderOptions {
  /** Colours for a text report. Without it, the text is plain. */
  style?: TextStyle | undefined;
}

export const PLAIN: TextStyle = { bold: String, dim: String, red: String, green: String, yellow: String, cyan: String };

/** Spells out control characters and direction marks, so that a server's name cannot drive a terminal. */
export function escapeLine(text: string): string {
  return printable(text).replace(/[\u2028\u2029\u202a-\u202e\u2066-\u2069]/g, escapeUnits);
}

export const asText = (lines: string[]): string => `${lines.join('\n')}\n`;
