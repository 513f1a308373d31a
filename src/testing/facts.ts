import { essenceOf } from '../support/http-syntax.js';
import { parseWithBigInts } from '../support/json.js';
import { append } from '../support/values.js';
import { FORM, formDecoded, isJsonText, partsOf, textOf } from './body.js';
import { PLACEHOLDER } from './vault.js';

/** One value in a query or a body. */
export interface Fact {
  /** Where it stands, such as `address.lines.0`. */
  path: string;
  /** The innermost name on that path, such as `lines`. */
  name: string;
  /** Without one, the recording did not keep it. */
  value: string | undefined;
  /** What the value means if its exporter left it encoded. */
  decoded?: string;
}

export function pairFacts(pairs: Iterable<[string, string]>): Fact[] {
  return Array.from(pairs, ([name, value]) => ({ path: name, name, value }));
}

/** What a body says, without its spacing, key order, escapes and boundary. */
export function bodyFacts(bytes: Buffer, type: string, name = ''): Fact[] {
  const parts = partsOf(bytes, type);
  if (parts) {
    return parts.flatMap((part) => {
      if (part.fileName === undefined) return bodyFacts(part.bytes, part.type, part.name);
      // Browsers leave a file's content out of a HAR.
      return { path: part.name, name: part.name, value: part.bytes.toString('latin1') || undefined };
    });
  }
  const text = textOf(bytes, type) ?? bytes.toString('latin1');
  if (isJsonText(text)) return jsonFacts(parseWithBigInts(text.trimStart()), name, name);
  if (essenceOf(type) === FORM) return pairFacts(new URLSearchParams(text));
  return text || name ? [{ path: name, name, value: text }] : [];
}

function jsonFacts(value: unknown, path: string, name: string): Fact[] {
  // A string's opening quote tells "1" from 1.
  if (typeof value !== 'object' || value === null)
    return [{ path, name, value: typeof value === 'string' ? `"${value}` : String(value) }];
  const members = Object.entries(value);
  if (members.length === 0) return [{ path, name, value: JSON.stringify(value) }];
  return members.flatMap(([key, member]) =>
    jsonFacts(member, path ? `${path}.${key}` : key, Array.isArray(value) ? name : key),
  );
}

export function segmentFacts(pathname: string): Fact[] {
  return pathname
    .split('/')
    .map((segment, index) => ({ path: String(index), name: '', value: formDecoded(segment.replaceAll('+', '%2B')) }));
}

/** How well a request fits a recorded one. */
export interface Fit {
  /** The paths at which they differ. */
  differences: string[];
  /** How many values fit only because any value may stand there. */
  guesses: number;
}

export function compare(recorded: Fact[], live: Fact[], isFree: (name: string) => boolean): Fit {
  const unmatched = new Map<string, Fact[]>();
  for (const fact of live) append(unmatched, fact.path, fact);
  const fit: Fit = { differences: [], guesses: 0 };
  for (const { path, name, value, decoded } of recorded) {
    const given = unmatched.get(path)?.shift()?.value;
    if (given !== undefined && (given === value || given === decoded)) continue;
    if (given !== undefined && (value === undefined || isFree(name) || fitsPlaceholders(value, given))) fit.guesses++;
    else fit.differences.push(path);
  }
  for (const [path, rest] of unmatched) if (rest.length > 0) fit.differences.push(path);
  return fit;
}

function fitsPlaceholders(recorded: string, given: string): boolean {
  const [first = '', ...rest] = recorded.split(PLACEHOLDER);
  const last = rest.pop();
  if (last === undefined || !given.startsWith(first)) return false;
  let at = first.length;
  for (const piece of rest) {
    at = given.indexOf(piece, at);
    if (at < 0) return false;
    at += piece.length;
  }
  return given.slice(at).endsWith(last);
}
