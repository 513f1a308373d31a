import { invalidOption } from '../model/errors.js';
import { isPlain, isRecord, type Values } from '../support/values.js';
import { unsendable } from './faults.js';
import { AS_URL, classOf, isDataObject, isThenable, MAX_DEPTH, mapMembers, NOT_AWAITED } from './sendable.js';
import { isStream } from './upload.js';

// Input is copied when a call is made, so that the caller's later changes are not sent. Each value is judged only
// when it is used, by `toSendable`, since a form may drop it or hand it to a user's encoder.

/** A copy of the lists, object literals and Dates in a value. Other instances are shared. */
export function captureInput(value: unknown, name: string): unknown {
  return capture(value, 0, () => unsendable(name, 'contains itself'));
}

/** A copy of an object of named values, such as `values` or `params`. */
export function captureValues(values: unknown, option: string): Values {
  if (values === undefined || values === null) return {};
  requireValues(values, option);
  return mapMembers(values, (value, name) =>
    option === 'values'
      ? captureInput(value, name)
      : capture(value, 0, () => invalidOption(option, 'must not contain itself')),
  );
}

/** Refuses a Map, a FormData, a Promise and the like, whose values would be lost in silence. */
export function requireValues(values: unknown, option: string): asserts values is Values {
  if (!isRecord(values)) throw invalidOption(option, 'must be an object of named values');
  if (isThenable(values)) throw invalidOption(option, `is ${NOT_AWAITED}`);
  const hasProperties = Object.keys(values).length > 0 || isDataObject(values);
  if (!hasProperties || AS_URL in values || Symbol.iterator in values || isStream(values)) {
    throw invalidOption(option, `must be an object of named values, not an instance of ${classOf(values)}`);
  }
}

function capture(value: unknown, depth: number, cycleError: () => Error): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (depth > MAX_DEPTH) throw cycleError();
  if (Array.isArray(value)) return value.map((member) => capture(member, depth + 1, cycleError));
  if (isStream(value)) {
    // Node ends the process if a stream fails with no listener, as on a missing file. Reading it reports the error.
    (value as { on?: (event: string, listener: () => void) => void }).on?.('error', () => {});
    return value;
  }
  if (isPlain(value) && isDataObject(value)) {
    return mapMembers(value, (member) => capture(member, depth + 1, cycleError));
  }
  return value.constructor === Date ? new Date(value as Date) : value;
}
