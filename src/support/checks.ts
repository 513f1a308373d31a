import { invalidOption } from '../model/errors.js';
import { HEADER_VALUE, TOKEN } from './http-syntax.js';
import { listed, nearestFirst } from './nearest.js';
import { isPlain, isRecord, own, setOwn } from './values.js';

// Options are checked on every call, so these are plain functions that build nothing.

/** Throws `INVALID_OPTION` for a wrong value. Messages never repeat the value, which may be a secret. */
export type Check = (value: unknown, option: string) => void;

export function must(expectation: string, test: (value: unknown) => boolean): Check {
  return (value, option) => {
    if (!test(value)) throw invalidOption(option, `must be ${expectation}`);
  };
}

const atLeast = (least: number): Check =>
  must(`a whole number, ${least} or more`, (n) => (Number.isInteger(n) || n === Infinity) && (n as number) >= least);

export const aCount = atLeast(0);
export const aPositiveCount = atLeast(1);
export const aDuration = must('a number of milliseconds above 0', (value) => typeof value === 'number' && value > 0);
export const aDelay = must('a number of milliseconds', (value) => typeof value === 'number' && value >= 0);
export const aString = must('a string that is not empty', (value) => typeof value === 'string' && value !== '');
export const aBoolean = must('true or false', (value) => typeof value === 'boolean');
export const aFunction = must('a function', (value) => typeof value === 'function');
export const anObject = must('an object', isRecord);
export const anything: Check = () => {};
export const aHeaderValue = must(
  'Latin-1 text with no line break',
  (value) => typeof value === 'string' && HEADER_VALUE.test(value),
);
export const aStore = withMethods('get', 'set', 'delete');

export function withMethods(...names: string[]): Check {
  return must(
    `an object with ${names.join(', ')}`,
    (value) => isRecord(value) && names.every((name) => typeof value[name] === 'function'),
  );
}

export function oneOf(...allowed: string[]): Check {
  return must(`one of ${allowed.join(', ')}`, (value) => allowed.includes(value as string));
}

export function listOf(check: Check): Check {
  return (value, option) => {
    if (!Array.isArray(value)) throw invalidOption(option, 'must be an array');
    for (const [index, member] of value.entries()) check(member, `${option}[${index}]`);
  };
}

/** Lets the given literals through, and checks anything else. */
export function or(check: Check, ...literals: unknown[]): Check {
  return (value, option) => {
    if (!literals.includes(value)) check(value, option);
  };
}

/** An object with only these keys, each of them optional. The outermost object has the empty name. */
export function shape(checks: Record<string, Check>): Check {
  return (value, option) => {
    anObject(value, option || 'options');
    for (const [key, member] of Object.entries(value as object)) {
      if (member === undefined) continue;
      const path = option ? `${option}.${key}` : key;
      const check = own(checks, key) as Check | undefined;
      if (!check)
        throw invalidOption(path, `is unknown here. Known: ${listed(nearestFirst(key, Object.keys(checks)))}`);
      check(member, path);
    }
  };
}

/** Checks headers, and gives them with lower-case names. */
export function readHeaders(headers: unknown, option: string): Record<string, string> {
  if (!isPlain(headers) && !(headers instanceof Headers)) throw invalidOption(option, 'must be an object or a Headers');
  const result: Record<string, string> = {};
  for (const [name, given] of isPlain(headers) ? Object.entries(headers) : headers) {
    if (given === undefined) continue;
    const value = typeof given === 'number' ? String(given) : given;
    if (!TOKEN.test(name)) throw invalidOption(option, `has "${name}", which is not a header name`);
    aHeaderValue(value, `${option}.${name}`);
    setOwn(result, name.toLowerCase(), value as string);
  }
  return result;
}

const FRAMING = ['content-length', 'transfer-encoding', 'keep-alive', 'upgrade', 'expect'];

/** Like `readHeaders`, for the `headers` option. */
export function readRequestHeaders(given: unknown): Record<string, string> {
  const headers = readHeaders(given, 'headers');
  const name = FRAMING.find((one) => one in headers);
  if (name) throw invalidOption(`headers.${name}`, 'belongs to the transport, and cannot be set');
  return headers;
}
