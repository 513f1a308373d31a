import { RelwayError } from '../model/errors.js';
import { ExactNumber } from '../support/json.js';
import { isPlain, own, type Values } from '../support/values.js';
import { toText } from './entries.js';
import { describeFaults, faultsOf } from './faults.js';
import { requireValues } from './input.js';
import { mapMembers, toSendable } from './sendable.js';

/**
 * The values of `params`, `query` or `where`, with each Resource, URL and ExactNumber as text.
 * With `names`, the other values are left out and not judged.
 *
 * @throws `INVALID_LINK`, with a fault for the value that a URL cannot carry.
 */
export function toUrlValues(values: Readonly<Values>, names: readonly string[] = Object.keys(values)): Values {
  requireValues(values, 'params');
  try {
    return Object.fromEntries(names.map((name) => [name, toUrlValue(toSendable(own(values, name), name), name)]));
  } catch (error) {
    const faults = faultsOf(error);
    throw new RelwayError('INVALID_LINK', `A value cannot go in a URL: ${describeFaults(faults)}.`, { faults });
  }
}

function toUrlValue(value: unknown, name: string): unknown {
  if (Array.isArray(value)) return value.map((member) => toUrlValue(member, name));
  if (isPlain(value)) return mapMembers(value, (member) => toUrlValue(member, name));
  const text = toText(name, value);
  return value instanceof ExactNumber ? text : value;
}
