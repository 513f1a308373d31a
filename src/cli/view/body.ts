import { indentJson } from '../../explore/exact.js';
import { describeBody } from '../../explore/screen.js';
import { escapeJson, escapeLines, safeJson } from '../../explore/text.js';
import type { Resource } from '../../index.js';
import { wrap } from '../terminal/width.js';

/** Escaped lines, each broken into as many as a width needs. */
export function* wrapAll(lines: Iterable<string>, width: number): Generator<string> {
  for (const line of lines) yield* wrap(line, width);
}

export const jsonLines = (value: unknown): string[] => safeJson(value, 2).split('\n');

/** The document as it was sent, in a form that a terminal can show. */
export function rawLines(resource: Resource): string[] {
  if (resource.format === 'empty') return [];
  if (resource.format === 'binary') return escapeLines(describeBody(resource));
  const text = resource.text();
  const json = resource.format === 'text' ? undefined : indentJson(text);
  return json === undefined ? escapeLines(text.replace(/\r?\n$/, '')) : escapeJson(json).split('\n');
}
