import { stringifyJson } from '../support/json.js';
import { printable } from '../support/printable.js';

// These are not control characters, but they reorder or break the text around them.
const LAYOUT_MARKS = /[\u2028\u2029\u202a-\u202e\u2066-\u2069]/g;

const unicodeEscape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** Text that cannot drive a terminal: C0, DEL, C1 and direction overrides are spelled out, line breaks too. */
export function escapeLine(text: string): string {
  return printable(text).replace(LAYOUT_MARKS, unicodeEscape);
}

/** JSON that cannot drive a terminal, and that still parses to the same value. A `bigint` keeps its digits. */
export function safeJson(value: unknown, indent?: number): string {
  return escapeJson(stringifyJson(value, indent) ?? 'null');
}

/** JSON text with the characters spelled out that JSON allows but a terminal acts on. */
export function escapeJson(json: string): string {
  return json.replace(/[\x7f-\x9f]/g, unicodeEscape).replace(LAYOUT_MARKS, unicodeEscape);
}

/** `1,200`. */
export const grouped = (count: number): string => String(count).replace(/\B(?=(?:\d{3})+$)/g, ',');

/** `1 link`, `1,200 links`. */
export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** The lines of a text, each escaped. Tabs become spaces. */
export function escapeLines(text: string): string[] {
  return text.split(/\r?\n/).map((line) => escapeLine(line.replaceAll('\t', '    ')));
}

/** `812 B`, `3.4 kB`, `12.0 MB`. */
export function byteSize(bytes: number): string {
  if (bytes < 1000) return `${bytes} B`;
  if (bytes < 999_950) return `${(bytes / 1e3).toFixed(1)} kB`;
  return bytes < 999_950_000 ? `${(bytes / 1e6).toFixed(1)} MB` : `${(bytes / 1e9).toFixed(2)} GB`;
}
