import { stringifyJson } from '../support/json.js';
import { copy, isPlain, own, setOwn, type Values } from '../support/values.js';
import type { Entry } from './entries.js';
import { unsendable } from './faults.js';
import { isFile } from './upload.js';

const MAX_PATH_LENGTH = 64;

export function encodeJsonValue(name: string, value: unknown): string {
  refuseNonJson(name, value);
  return stringifyJson(value);
}

export function refuseNonJson(name: string, value: unknown): void {
  if (typeof value !== 'object' || value === null) return;
  if (isFile(value)) throw unsendable(name, 'is a file, which JSON cannot carry');
  if (Array.isArray(value) && value.includes(undefined)) {
    throw unsendable(name, 'has undefined in a list, which would arrive as null');
  }
  for (const member of Object.values(value)) refuseNonJson(name, member);
}

/** One JSON object, in which dotted names nest. Where `current` has such a name as one key, or a list, so has this. */
export function encodeJsonForm(entries: readonly Entry[], current?: Values): string {
  const root: Values = {};
  for (const [name, value] of entries) {
    refuseNonJson(name, value);
    const path = current && Object.hasOwn(current, name) ? [name] : pathOf(name);
    place(root, path, [name, copy(value)], current);
  }
  return stringifyJson(root);
}

/** The keys that a field's name stands for. Dots inside an annotation (`@odata.type`) or a URI separate nothing. */
export function pathOf(name: string): string[] {
  if (!name.includes('.')) return [name];
  const keys = name.split('.');
  const literal = keys.findIndex((key) => /[@:/#]/.test(key));
  if (literal >= 0) keys.push(keys.splice(literal).join('.'));
  return keys.includes('') || keys.length > MAX_PATH_LENGTH ? [name] : keys;
}

function place(parent: Values, [key = '', ...rest]: string[], entry: Entry, current: unknown): void {
  const [name, value] = entry;
  const present = own(parent, key);
  const model = isContainer(current) ? own(current, key) : undefined;
  if (rest.length > 0 && (present === undefined || isContainer(present))) {
    const child = present ?? (Array.isArray(model) ? copy(model) : {});
    if (Array.isArray(child) && !(/^\d+$/.test(rest[0] ?? '') && Number(rest[0]) <= child.length)) {
      throw unsendable(name, `names no position in the list "${key}"`);
    }
    setOwn(parent, key, child);
    place(child as Values, rest, entry, model);
  } else if (rest.length === 0 && isPlain(present) && isPlain(value)) {
    for (const [inner, member] of Object.entries(value)) place(present, [inner], [name, member], model);
  } else if (rest.length === 0 && (present === undefined || present === value || present === model)) {
    setOwn(parent, key, value);
  } else throw unsendable(name, `would overwrite another field's value at "${key}"`);
}

function isContainer(value: unknown): value is Values {
  return isPlain(value) || Array.isArray(value);
}
