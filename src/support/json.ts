import { invalidOption } from '../model/errors.js';

const NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/;

// `JSON.parse` and `JSON.stringify` cannot keep digits on Node 20, so such a number passes them as a marked string.
const MARK = `number-${Math.random().toString(36).slice(2)}:`;
const MARKED = new RegExp(`"${MARK}([^"]+)"`, 'g');

/**
 * A number that is sent with exactly these digits, where a JavaScript number would round them or drop a zero.
 *
 * @example
 * ```ts
 * import { ExactNumber } from 'relway';
 *
 * await resource.update({ rate: new ExactNumber('0.123456789012345678') });
 * ```
 * @throws `INVALID_OPTION` if the text is not a JSON number.
 */
export class ExactNumber {
  /** The number as JSON writes it. */
  readonly digits: string;

  constructor(digits: string) {
    if (typeof digits !== 'string' || !NUMBER.test(digits))
      throw invalidOption('digits', 'must be a JSON number as text');
    this.digits = digits;
    Object.freeze(this);
  }

  /** Its digits. */
  toString(): string {
    return this.digits;
  }

  /** Its digits as text, since `JSON.stringify` cannot write them as a number. `stringifyJson` can. */
  toJSON(): string {
    return this.digits;
  }
}

/** Whether a parsed value is a JSON object. It is cheaper than `isPlain`, and so fit for each item of a long list. */
export function isJsonObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof ExactNumber);
}

/**
 * Like `JSON.stringify`, but writes a `bigint` or an `ExactNumber` as its digits, so that `data` can be written back.
 *
 * @example
 * ```ts
 * import { stringifyJson } from 'relway';
 *
 * stringifyJson({ id: 9007199254740993n }); // {"id":9007199254740993}
 * ```
 * @throws `TypeError` for a value that contains itself.
 */
export function stringifyJson(value: unknown, indent?: number): string {
  let hasMarks = false;
  function mark(this: Record<string, unknown>, key: string, member: unknown): unknown {
    // An application's own `BigInt.prototype.toJSON` has already turned `member` into a string.
    const exact = isExact(member) ? member : this[key];
    if (!isExact(exact)) return member;
    hasMarks = true;
    return MARK + String(exact);
  }
  const text = JSON.stringify(value, mark, indent);
  return hasMarks ? text.replace(MARKED, '$1') : text;
}

function isExact(value: unknown): value is bigint | ExactNumber {
  return typeof value === 'bigint' || value instanceof ExactNumber;
}

/** Parses valid JSON, keeping each integer beyond 2^53 as a `bigint`. */
export function parseWithBigInts(text: string): unknown {
  return parseKeeping(text, isUnsafeInteger, BigInt);
}

/** Parses JSON so that `stringifyJson` writes each number back as it was written. */
export function parseExact(text: string): unknown {
  return parseKeeping(
    text,
    (digits) => NUMBER.test(digits) && (isUnsafeInteger(digits) || String(Number(digits)) !== digits),
    (digits) => (isUnsafeInteger(digits) ? BigInt(digits) : new ExactNumber(digits)),
  );
}

function isUnsafeInteger(digits: string): boolean {
  return digits.length > 15 && /^-?\d+$/.test(digits) && !Number.isSafeInteger(Number(digits));
}

/** Whether JSON holds a number whose value changes when it is read as a JavaScript number. `1.10` does not. */
export function hasRoundedNumber(text: string): boolean {
  // Up to 15 digits always survive, so most bodies need no closer look.
  if (!/[\d.]{16}|\d[eE][+-]?\d{3}/.test(text)) return false;
  for (const [digits] of numbersIn(text)) if (isRounded(digits)) return true;
  return false;
}

/** The first number that a JavaScript number rounds in a value from `parseExact`, with the name of its property. */
export function findRounded(value: unknown, name?: string): { digits: string; name: string | undefined } | undefined {
  if (value instanceof ExactNumber) return isRounded(value.digits) ? { digits: value.digits, name } : undefined;
  if (typeof value !== 'object' || value === null) return undefined;
  for (const [key, member] of Object.entries(value)) {
    const found = findRounded(member, Array.isArray(value) ? name : key);
    if (found) return found;
  }
  return undefined;
}

function isRounded(digits: string): boolean {
  // An integer that is too large is read as a `bigint`, and so loses nothing.
  return /[.eE]/.test(digits) && significantDigits(digits) !== significantDigits(String(Number(digits)));
}

function significantDigits(number: string): string {
  const digits = number.replace(/[eE].*|[-.]/g, '').replace(/^0+/, '');
  let end = digits.length;
  while (digits[end - 1] === '0') end--;
  return digits.slice(0, end);
}

function* numbersIn(text: string): Generator<RegExpExecArray> {
  const tokens = /"|-?\d[\d.eE+-]*/g;
  for (let token = tokens.exec(text); token; token = tokens.exec(text)) {
    if (token[0] === '"') tokens.lastIndex = endOfString(text, token.index);
    else yield token;
  }
}

function parseKeeping(text: string, isKept: (digits: string) => boolean, keep: (digits: string) => unknown): unknown {
  // Invalid JSON must fail with the positions of the text as it was given, and `{1.0: 2}` must not become valid.
  const plain: unknown = JSON.parse(text);
  let marked = '';
  let copied = 0;
  for (const { 0: digits, index } of numbersIn(text)) {
    if (!isKept(digits)) continue;
    marked += `${text.slice(copied, index)}"${MARK}${digits}"`;
    copied = index + digits.length;
  }
  if (copied === 0) return plain;
  return JSON.parse(marked + text.slice(copied), (_key, value: unknown) =>
    typeof value === 'string' && value.startsWith(MARK) ? keep(value.slice(MARK.length)) : value,
  );
}

/** The offset just past the string that opens at `start`. */
export function endOfString(text: string, start: number): number {
  let at = start + 1;
  for (; at < text.length && text[at] !== '"'; at++) if (text[at] === '\\') at++;
  return at + 1;
}
