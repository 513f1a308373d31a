// A request is matched as a list of values, so that spacing, key order, escapes and boundaries make no difference.
import { essenceOf } from '../../support/http-syntax.js';
import { parseWithBigInts } from '../../support/json.js';
import { FORM, formDecoded, isJsonText, partsOf, textOf } from '../body.js';
import type { RequestBody } from '../har/entry.js';
import { PLACEHOLDER } from '../placeholder.js';

/** One value of a request. */
export interface RequestValue {
  part: 'path' | 'query' | 'body';
  /** Where it is in that part, such as `address.lines.0`. */
  path: string;
  /** The innermost name on that path, such as `lines`. */
  name: string;
  /** Undefined if the recording did not keep it. */
  text: string | undefined;
  /** What the text means if the program that recorded it left it encoded. */
  decoded?: string;
}

/** A request's values, each under a key that says where it is. A repeated name gets a key for each time. */
export type RequestValues = Map<string, RequestValue>;

export function valuesOf({ pathname, searchParams }: URL, body: RequestBody): RequestValues {
  const segments = pathname.split('/').map((segment, index): RequestValue => {
    return { part: 'path', path: String(index), name: '', text: formDecoded(segment.replaceAll('+', '%2B')) };
  });
  const inBody = body.bytes ? bodyValues(body.bytes, body.type, '') : paramValues(body);
  const values: RequestValues = new Map();
  const counts = new Map<string, number>();
  for (const value of [...segments, ...pairValues('query', searchParams), ...inBody]) {
    const place = `${value.part} ${value.path}`;
    const count = counts.get(place) ?? 0;
    counts.set(place, count + 1);
    values.set(`${count} ${place}`, value);
  }
  return values;
}

function pairValues(part: RequestValue['part'], pairs: URLSearchParams): RequestValue[] {
  return Array.from(pairs, ([name, text]) => ({ part, path: name, name, text }));
}

function bodyValues(bytes: Buffer, type: string, name: string): RequestValue[] {
  const parts = partsOf(bytes, type);
  if (parts) {
    return parts.flatMap((part) => {
      if (part.fileName === undefined) return bodyValues(part.bytes, part.type, part.name);
      // Browsers leave a file's content out of a HAR.
      return { part: 'body', path: part.name, name: part.name, text: part.bytes.toString('latin1') || undefined };
    });
  }
  const text = textOf(bytes, type) ?? bytes.toString('latin1');
  if (isJsonText(text)) return jsonValues(parseWithBigInts(text.trimStart()), name, name);
  if (essenceOf(type) === FORM) return pairValues('body', new URLSearchParams(text));
  return text || name ? [{ part: 'body', path: name, name, text }] : [];
}

function jsonValues(json: unknown, path: string, name: string): RequestValue[] {
  const leaf = (text: string): RequestValue[] => [{ part: 'body', path, name, text }];
  // A string keeps its opening quote, so that "1" differs from 1.
  if (typeof json === 'string') return leaf(`"${json}`);
  if (typeof json !== 'object' || json === null) return leaf(String(json));
  const members = Object.entries(json);
  if (members.length === 0) return leaf(JSON.stringify(json));
  return members.flatMap(([key, member]) =>
    jsonValues(member, path ? `${path}.${key}` : key, Array.isArray(json) ? name : key),
  );
}

/** Chrome leaves the `params` of a urlencoded form encoded and Firefox decodes them, so both readings are kept. */
function paramValues({ type, params = [] }: RequestBody): RequestValue[] {
  const decode = type.startsWith('multipart/') ? String : formDecoded;
  return params.map(({ name: written, value, fileName }) => {
    const name = decode(written);
    const isLeftOut = fileName !== undefined || value === '(binary)';
    return { part: 'body', path: name, name, text: isLeftOut ? undefined : value, decoded: decode(value) };
  });
}

/** Whether a live text is the recorded one, where each placeholder in that may stand for anything. */
export function fitsPlaceholders(recorded: string, live: string): boolean {
  const [first = '', ...rest] = recorded.split(PLACEHOLDER);
  const last = rest.pop();
  if (last === undefined) return live === first;
  if (!live.startsWith(first)) return false;
  let at = first.length;
  for (const piece of rest) {
    at = live.indexOf(piece, at);
    if (at < 0) return false;
    at += piece.length;
  }
  return live.slice(at).endsWith(last);
}
