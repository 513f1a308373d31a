import { RelwayError } from '../model/errors.js';
import { ExactNumber } from '../support/json.js';
import { messageOf } from '../support/printable.js';
import { isPlain, setOwn, type Values } from '../support/values.js';
import { unsendable } from './faults.js';
import { asBytes, isStream, tagOf, Upload } from './upload.js';

/** The method by which a Resource gives its URL, so that forms need not know the class. */
export const AS_URL: unique symbol = Symbol('relway.asUrl');

/** A value that nests deeper than this is taken to contain itself. */
export const MAX_DEPTH = 1000;

export const NOT_AWAITED = 'a Promise or a Route, which must be awaited first';

/** The keys that lead from a named value to one inside it. */
type Path = (string | number)[];

/** What an object may offer in place of its own properties. */
interface Convertible {
  [AS_URL]?: () => string;
  toJSON?: unknown;
  then?: unknown;
}

/**
 * The list of what relway understands. Gives a value as text, a finite number, a bigint, an ExactNumber, a boolean,
 * null, undefined, a valid Date, bytes, a Blob or an Upload, or as a list or an object literal of these.
 *
 * @throws `INVALID_FORM`, with a fault under `name`, for anything else.
 */
export function toSendable(value: unknown, name: string): unknown {
  try {
    return convert(value, name, []);
  } catch (cause) {
    if (cause instanceof RelwayError) throw cause;
    // A getter or a `toJSON` threw, or a buffer was transferred away.
    throw unsendable(name, `could not be read (${messageOf(cause)})`, { cause });
  }
}

/** For a user's encoder, which may understand more than relway does: only Resources and promises are dealt with. */
export function toEncoderValue(value: unknown, name: string): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (isThenable(value)) throw refusal(name, [], NOT_AWAITED);
  if (Array.isArray(value)) return value.map((member) => toEncoderValue(member, name));
  if (isPlain(value) && !isStream(value)) return mapMembers(value, (member) => toEncoderValue(member, name));
  return (value as Convertible)[AS_URL]?.() ?? value;
}

function convert(value: unknown, name: string, path: Path): unknown {
  if (typeof value === 'object' && value !== null) return convertObject(value, name, path);
  if (typeof value === 'function' || typeof value === 'symbol') throw refusal(name, path, `a ${typeof value}`);
  if (typeof value === 'number' && !Number.isFinite(value)) throw refusal(name, path, String(value));
  return value;
}

function convertObject(value: object & Convertible, name: string, path: Path): unknown {
  if (path.length > MAX_DEPTH) throw unsendable(name, 'contains itself');
  const convertMember = (member: unknown, key: string | number): unknown => {
    path.push(key);
    const converted = convert(member, name, path);
    path.pop();
    return converted;
  };
  if (Array.isArray(value)) return Array.from(value, convertMember);
  if (value instanceof ExactNumber || value instanceof Blob || value instanceof Upload) return value;
  if (value[AS_URL]) return value[AS_URL]();
  // A Route, a Buffer and some streams have a `toJSON` too, so these come before it.
  if (isThenable(value)) throw refusal(name, path, NOT_AWAITED);
  if (isStream(value)) return new Upload(value, name);
  const bytes = asBytes(value);
  if (bytes) return bytes;

  const tag = tagOf(value);
  if (tag === 'Date') {
    if (Number.isNaN(Number(value))) throw refusal(name, path, 'an invalid Date');
    return value instanceof Date ? value : new Date(Number(value));
  }
  if (typeof value.toJSON === 'function') {
    const json: unknown = value.toJSON();
    // The date libraries give null for an invalid date, which would clear the field.
    if (json === undefined || (json === null && Number.isNaN(value.valueOf()))) {
      throw refusal(name, path, `an invalid ${classOf(value)}`);
    }
    return json === value ? mapMembers(value as Values, convertMember) : convertMember(json, 'toJSON()');
  }
  if (/^(?:String|Number|Boolean|BigInt)$/.test(tag)) return convertMember(value.valueOf(), 'valueOf()');
  if (isDataObject(value)) return mapMembers(value, convertMember);
  throw refusal(name, path, `an instance of ${classOf(value)}, whose content is not in its own properties`);
}

/** Whether an object's own properties are its content, as with an object literal or a class of plain fields. */
export function isDataObject(value: object): value is Values {
  if (tagOf(value) !== 'Object') return false;
  if (Object.keys(value).length > 0) return true;
  if (Symbol.iterator in value) return false;
  // An empty instance with methods, getters or private fields keeps its content out of sight.
  const prototype: object | null = Object.getPrototypeOf(value);
  if (prototype === null || Object.hasOwn(prototype, 'isPrototypeOf')) return true;
  return Reflect.ownKeys(prototype).every((key) => key === 'constructor') && !String(value.constructor).includes('#');
}

export function isThenable(value: object): boolean {
  return typeof (value as Convertible).then === 'function';
}

export function mapMembers(record: Values, map: (member: unknown, key: string) => unknown): Values {
  const result: Values = {};
  for (const key of Object.keys(record)) setOwn(result, key, map(record[key], key));
  return result;
}

export function classOf(value: object): string {
  const tag = tagOf(value);
  return tag === 'Object' ? value.constructor?.name || tag : tag;
}

function refusal(name: string, path: Path, what: string): RelwayError {
  return unsendable(name, path.length === 0 ? `is ${what}` : `at "${path.join('.')}" is ${what}`);
}
