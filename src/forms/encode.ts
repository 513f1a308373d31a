import { RelwayError } from '../model/errors.js';
import type { Bytes, HttpRequest } from '../model/message.js';
import { essenceOf, isJsonType } from '../support/http-syntax.js';
import { messageOf } from '../support/printable.js';
import { isRecord, type Values } from '../support/values.js';
import { type Entry, toPairs, unsendable } from './entries.js';
import { encodeJsonForm, encodeJsonValue } from './json-body.js';
import { encodeMultipart } from './multipart.js';

/** A media type to write, for the `encoders` option. It outranks a built-in encoder of the same type. */
export interface Encoder {
  mediaTypes: readonly string[];
  /** Gets the values by field name, and the media type as the server wrote it. */
  encode(values: Record<string, unknown>, type: string): string | Uint8Array | Blob;
}

export interface Encoded {
  body: NonNullable<HttpRequest['body']>;
  type: string;
}

const URLENCODED = 'application/x-www-form-urlencoded';

const TEXT_ENCODERS = new Map<string, (entries: readonly Entry[]) => string>([
  [URLENCODED, (entries) => new URLSearchParams(toPairs(entries)).toString()],
  ['text/uri-list', (entries) => toLines(toPairs(entries), (_name, value) => value).join('\r\n')],
  [
    'text/plain',
    (entries) => {
      const pairs = toPairs(entries);
      const line = (name: string, value: string): string => `${name}=${value}\r\n`;
      return pairs.length === 1 ? line(...(pairs[0] as [string, string])) : toLines(pairs, line).join('');
    },
  ],
]);

function toLines(pairs: [string, string][], line: (name: string, value: string) => string): string[] {
  return pairs.map(([name, value]) => {
    if (/[\r\n]/.test(name + value)) throw unsendable(name, 'has a line break, and would arrive as two values');
    return line(name, value);
  });
}

function customEncoder(type: string, encoders: readonly Encoder[]): Encoder | undefined {
  return encoders.find(({ mediaTypes }) => mediaTypes.some((known) => essenceOf(known) === essenceOf(type)));
}

// Text always goes out as UTF-8, so a label that says otherwise would corrupt it.
function labelledUtf8(type: string): string {
  return type.replace(/(;\s*charset=)(?!"?utf-8)[^;]*/i, '$1utf-8');
}

export function encodeForm(entries: readonly Entry[], type: string, encoders: readonly Encoder[]): Encoded {
  const custom = customEncoder(type, encoders);
  if (custom) return { body: runEncoder(custom, Object.fromEntries(entries), type), type };
  const mediaType = essenceOf(type);
  if (mediaType === 'multipart/form-data') return encodeMultipart(entries);
  const encode = isJsonType(mediaType) ? encodeJsonForm : TEXT_ENCODERS.get(mediaType);
  if (encode) return { body: encode(entries), type: labelledUtf8(type) };
  if (entries.length === 0) return { body: '', type };
  // An upload: the form's one value is the body.
  const only = entries.length === 1 ? entries[0]?.[1] : undefined;
  if (only instanceof Blob || only instanceof Uint8Array) return { body: only as Blob | Bytes, type };
  const message = `No encoder writes ${mediaType}. Add one with the "encoders" option.`;
  throw new RelwayError('UNSUPPORTED_MEDIA_TYPE', message, { mediaType });
}

function runEncoder(encoder: Encoder, values: Values, type: string): Encoded['body'] {
  try {
    const body = encoder.encode(values, type);
    if (typeof body === 'string' || body instanceof Uint8Array || body instanceof Blob) return body as Encoded['body'];
    throw new Error('it returned no string, Uint8Array or Blob');
  } catch (cause) {
    throw new RelwayError('INVALID_FORM', `The encoder for ${type} failed: ${messageOf(cause)}`, { cause });
  }
}

/** The body of a write that has no form. Text and bytes go as they are. */
export function encodeBody(body: unknown, type: string | undefined, encoders: readonly Encoder[]): Encoded {
  if (typeof body === 'string') return { body, type: type ? labelledUtf8(type) : 'text/plain; charset=utf-8' };
  if (body instanceof Uint8Array) return { body: body as Bytes, type: type ?? 'application/octet-stream' };
  if (body instanceof Blob) return { body, type: type ?? (body.type || 'application/octet-stream') };
  if (body instanceof URLSearchParams) return encodeForm([...body], type ?? URLENCODED, encoders);
  if (body instanceof FormData) return encodeForm([...body], type ?? 'multipart/form-data', encoders);
  const chosen = type ?? 'application/json';
  if (isJsonType(essenceOf(chosen)) && !customEncoder(chosen, encoders)) {
    return { body: encodeJsonValue('body', body), type: labelledUtf8(chosen) };
  }
  const entries: Entry[] = isRecord(body) && !(body instanceof URL) ? Object.entries(body) : [['body', body]];
  return encodeForm(
    entries.filter(([, value]) => value !== undefined),
    chosen,
    encoders,
  );
}
