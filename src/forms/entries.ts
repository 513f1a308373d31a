import { type Fault, RelwayError } from '../model/errors.js';
import { isPlain } from '../support/values.js';

/** A name and the value to send under it. */
export type Entry = readonly [name: string, value: unknown];

export function invalidForm(subject: string, faults: Fault[], advice = ''): RelwayError {
  const list = faults.map(({ field, message }) => `"${field}" ${message}`).join('; ');
  return new RelwayError('INVALID_FORM', `${subject} was not sent: ${list}.${advice}`, { faults });
}

export function unsendable(field: string, message: string): RelwayError {
  return invalidForm('The request', [{ field, message }]);
}

const DATE_PARTS: Record<string, [number, number]> = {
  date: [0, 10],
  month: [0, 7],
  time: [11, 19],
  'datetime-local': [0, 19],
};

/** A Date becomes the text that its field's type asks for, in UTC. */
export function spellDates(value: unknown, type: string): unknown {
  if (Array.isArray(value)) return value.map((member) => spellDates(member, type));
  if (!(value instanceof Date) || Number.isNaN(value.getTime())) return value;
  return value.toISOString().slice(...(Object.hasOwn(DATE_PARTS, type) ? (DATE_PARTS[type] as number[]) : []));
}

/** One value as text, for the encodings that have nothing else. */
export function toText(name: string, value: unknown): string {
  if (value === null) return '';
  if (typeof value === 'object' && !(value instanceof Date) && !(value instanceof URL)) {
    const kind = isPlain(value) || Array.isArray(value) ? 'a nested value' : 'a file or an instance';
    throw unsendable(name, `is ${kind}, which this encoding cannot carry`);
  }
  refuseLossy(name, value);
  return value instanceof Date ? value.toISOString() : String(value);
}

/** Refuses what would arrive as `null`, as `{}` or not at all. */
export function refuseLossy(name: string, value: unknown): void {
  const number = value instanceof Date ? value.getTime() : value;
  if (typeof number === 'number' && !Number.isFinite(number)) throw unsendable(name, `is ${value}`);
  if (typeof value === 'function' || typeof value === 'symbol') throw unsendable(name, `is a ${typeof value}`);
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
  return flatten(entries).map(([name, value]) => [name, toText(name, value)]);
}
