import { invalidForm } from '../forms/entries.js';
import { invalidOption } from '../model/errors.js';
import { isPlain, isRecord, setOwn, type Values } from '../support/values.js';
import { Resource, snapshotOf } from './resource.js';
import { requireOwnUrl } from './walk.js';

const DEEPEST = 1000;

/** A copy of what a caller wants to send, in which each Resource has become its URL. */
export function readInput(value: unknown, name: string, depth = 0): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (value instanceof Resource) return requireOwnUrl(snapshotOf(value));
  if (depth > DEEPEST) throw invalidForm('The request', [{ field: name, message: 'contains itself' }]);
  if (Array.isArray(value)) return value.map((member) => readInput(member, name, depth + 1));
  if (!isPlain(value)) return value;
  const result: Values = {};
  for (const key of Object.keys(value)) setOwn(result, key, readInput(value[key], key, depth + 1));
  return result;
}

export function readValues(values: unknown): Values {
  if (values === undefined || values === null) return {};
  // A Map or a FormData has no properties, so its values would be lost in silence.
  if (!isRecord(values) || Symbol.iterator in values)
    throw invalidOption('values', 'must be an object of field values');
  return readInput({ ...values }, 'values') as Values;
}
