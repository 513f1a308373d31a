import type { Resource } from '../../index.js';
import { escapeLines, safeJson } from '../terminal/text.js';
import { wrap } from '../terminal/width.js';
import { describeBody } from './data.js';

/** Escaped lines, each broken into as many as a width needs. */
export function* wrapAll(lines: Iterable<string>, width: number): Generator<string> {
  for (const line of lines) yield* wrap(line, width);
}

export const jsonLines = (value: unknown): string[] => safeJson(value, 2).split('\n');

/** The document as it was sent, in a form that a terminal can show. */
export function rawLines(resource: Resource): string[] {
  if (resource.format === 'empty') return [];
  if (resource.format === 'binary') return escapeLines(describeBody(resource));
  return resource.format === 'text' ? escapeLines(resource.text().replace(/\r?\n$/, '')) : jsonLines(resource.raw);
}
