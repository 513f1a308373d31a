import { stringifyJson } from '../support/json.js';
import { copy, isPlain, own, setOwn, type Values } from '../support/values.js';
import { type Entry, refuseLossy, unsendable } from './entries.js';

export function encodeJsonValue(name: string, value: unknown): string {
  refuseNonJson(name, value);
  return stringifyJson(value);
}

function refuseNonJson(name: string, value: unknown): void {
  refuseLossy(name, value);
  if (typeof value !== 'object' || value === null || 'toJSON' in value) {
    if (value instanceof Uint8Array) throw unsendable(name, 'is a file, which JSON cannot carry');
    return;
  }
  if (Symbol.toStringTag in value) throw unsendable(name, `is a ${value[Symbol.toStringTag]}, which JSON cannot carry`);
  for (const member of Object.values(value)) refuseNonJson(name, member);
}

/** One JSON object, in which dotted names nest. */
export function encodeJsonForm(entries: readonly Entry[]): string {
  const root: Values = {};
  for (const [name, value] of entries) {
    refuseNonJson(name, value);
    place(root, pathOf(name), copy(value), name);
  }
  return stringifyJson(root);
}

function pathOf(name: string): string[] {
  if (!name.includes('.')) return [name];
  const dotted = name.split('.');
  return dotted.includes('') || dotted.length > 64 ? [name] : dotted;
}

function place(parent: Values, path: string[], value: unknown, name: string): void {
  const key = path[0] as string;
  const rest = path.slice(1);
  const present = own(parent, key);
  if (present === undefined) setOwn(parent, key, rest.length === 0 ? value : {});
  else if (!isPlain(present) || (rest.length === 0 && !isPlain(value))) {
    throw unsendable(name, `would overwrite another field's value at "${key}"`);
  } else if (rest.length === 0) {
    for (const [inner, member] of Object.entries(value as Values)) place(present, [inner], member, name);
  }
  if (rest.length > 0) place(parent[key] as Values, rest, value, name);
}
