import { isPlain } from '../support/values.js';
import { unsendable } from './faults.js';
import { isFile } from './upload.js';

/** A name, and the value to send under it as `toSendable` gave it. */
export type Entry = readonly [name: string, value: unknown];

/** One value as text, for the encodings that have nothing else. */
export function toText(name: string, value: unknown): string {
  if (typeof value === 'string') {
    // UTF-8 has no spelling for half of a surrogate pair, so U+FFFD would arrive in its place.
    if (/\p{Surrogate}/u.test(value)) throw unsendable(name, 'has half of a character (a lone surrogate)');
    return value;
  }
  if (value === null) return '';
  if (isFile(value)) throw unsendable(name, 'is a file, which this encoding cannot carry');
  if (isPlain(value) || Array.isArray(value)) {
    throw unsendable(name, 'is a nested value, which this encoding cannot carry');
  }
  return value instanceof Date ? value.toISOString() : String(value);
}

/** One entry for each member of a list. */
export function flatten(entries: readonly Entry[]): Entry[] {
  const flat: Entry[] = [];
  for (const [name, value] of entries) {
    for (const member of Array.isArray(value) ? value : [value]) if (member !== undefined) flat.push([name, member]);
  }
  return flat;
}

export function toPairs(entries: readonly Entry[]): [string, string][] {
  return flatten(entries).map(([name, value]) => [toText(name, name), toText(name, value)]);
}
