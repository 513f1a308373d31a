import { stringifyJson } from '../../index.js';
import { isPlain, own, setOwn, type Values } from '../../support/values.js';

/** One member that two versions of some data disagree on. An absent member is `undefined`. */
export interface Difference {
  path: string[];
  before: unknown;
  after: unknown;
}

/** Objects are compared member by member, and lists as a whole. */
export function differences(before: unknown, after: unknown, path: string[] = []): Difference[] {
  if (!isPlain(before) || !isPlain(after)) {
    return stringifyJson(before) === stringifyJson(after) ? [] : [{ path, before, after }];
  }
  const keys = new Set([...Object.keys(before), ...Object.keys(after)]);
  return [...keys].flatMap((key) => differences(own(before, key), own(after, key), [...path, key]));
}

/** A copy of a record with a value at a path. `undefined` removes the member. */
export function withValueAt(record: unknown, [key = '', ...rest]: string[], value: unknown): Values {
  const result = isPlain(record) ? { ...record } : {};
  const member = rest.length > 0 ? withValueAt(own(result, key), rest, value) : value;
  if (member === undefined) delete result[key];
  else setOwn(result, key, member);
  return result;
}

/** A copy of a record with the same changes made to it. */
export const withDifferences = (record: Values, changes: Difference[]): Values =>
  changes.reduce((result, { path, after }) => withValueAt(result, path, after), record);
