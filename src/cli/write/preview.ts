import type { Action, FillOptions, HttpRequest, Resource } from '../../index.js';
import { essenceOf, isJsonType, isSafeMethod } from '../../support/http-syntax.js';
import { stringifyJson } from '../../support/json.js';
import { asList, isPlain, type Values } from '../../support/values.js';
import { byteSize, escapeLine, escapeLines } from '../terminal/text.js';
import { FileValue, withContents } from './fields.js';
import { masked, REDACTED, replaceSecrets } from './secrets.js';

/** One part of a multipart body. */
export interface Part {
  name: string;
  value: string | FileValue;
  type?: string;
}

/** A request with its secrets masked, and with files by their paths, to be shown and never sent. */
export interface Preview extends Omit<HttpRequest, 'body'> {
  body: string | FileValue | Part[] | undefined;
}

/** Checks the real values, and gives the request that they would make. */
export function previewForm(action: Action, values: Values, options: FillOptions): Preview {
  action.prepare(withContents(values), options);
  const shown = masked(values, action);
  const { method, url, headers, body } = action.prepare(withContents(shown), { ...options, validate: false });
  if (typeof body !== 'object') return { method, url, headers, body };
  if (essenceOf(action.type) !== 'multipart/form-data') {
    return { method, url, headers, body: Object.values(shown).find((value) => value instanceof FileValue) };
  }
  return {
    method,
    url,
    headers: { ...headers, 'content-type': 'multipart/form-data' },
    body: partsOf(action, shown, options),
  };
}

function partsOf({ fields }: Action, values: Values, { unknownFields }: FillOptions): Part[] {
  const all = new Map(fields.map(({ name, value }) => [name, value]));
  for (const [name, value] of Object.entries(values))
    if (all.has(name) || unknownFields === 'send') all.set(name, value);
  return [...all].flatMap(([name, given]) =>
    (given === null ? [''] : asList(given)).map((value) => toPart(name, value)),
  );
}

function toPart(name: string, value: unknown): Part {
  if (value instanceof FileValue) return { name, value: typeof value.content === 'string' ? value.content : value };
  return isPlain(value)
    ? { name, value: stringifyJson(value), type: 'application/json' }
    : { name, value: String(value ?? '') };
}

/** A write with no form. */
export interface Sending {
  method: string;
  /** A JSON value, text of another type, a file, or nothing. */
  body: unknown;
  type: string | undefined;
}

/** The library sends text as it is, so a JSON string must be written out first. */
export const bodyOf = ({ body, type }: Sending): unknown =>
  typeof body === 'string' && isJsonType(essenceOf(type)) ? stringifyJson(body) : body;

export function previewSending(url: string, { headers: known }: Resource, { method, body, type }: Sending): Preview {
  const etag = known.get('etag');
  const headers: Record<string, string> = etag?.startsWith('"') && !isSafeMethod(method) ? { 'if-match': etag } : {};
  if (type !== undefined) headers['content-type'] = type;
  if (body === undefined || body instanceof FileValue) return { method, url, headers, body };
  const isText = typeof body === 'string' && !isJsonType(essenceOf(type));
  return { method, url, headers, body: isText ? body : stringifyJson(replaceSecrets(body, undefined, () => REDACTED)) };
}

const describeFile = ({ path, content }: FileValue): string =>
  `@${path} (${byteSize(typeof content === 'string' ? Buffer.byteLength(content) : content.size)})`;

/** The request as a person reads it, escaped. */
export function previewLines({ method, url, headers, body }: Preview, redact: (text: string) => string): string[] {
  const { accept: _, ...telling } = headers;
  const head = [`${method} ${url}`, ...Object.entries(telling).map(([name, value]) => `${name}: ${value}`)];
  const describe = (value: string | FileValue): string => (typeof value === 'string' ? value : describeFile(value));
  const content = Array.isArray(body)
    ? body.map(({ name, value }) => `${name}=${describe(value)}`)
    : body
      ? [describe(body)]
      : [];
  return [...head.map((line) => escapeLine(redact(line))), ...content.flatMap((text) => escapeLines(redact(text)))];
}
