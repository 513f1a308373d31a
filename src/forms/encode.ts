import { RelwayError } from '../model/errors.js';
import type { Bytes, HttpRequest } from '../model/message.js';
import { essenceOf, isJsonType } from '../support/http-syntax.js';
import { messageOf } from '../support/printable.js';
import { append, isPlain, isRecord, type Values } from '../support/values.js';
import { type Entry, toPairs, toText } from './entries.js';
import { unsendable } from './faults.js';
import { encodeJsonForm, encodeJsonValue, refuseNonJson } from './json-body.js';
import { encodeMultipart } from './multipart.js';
import { AS_URL, isDataObject, toEncoderValue, toSendable } from './sendable.js';
import { asBytes, isFile, isStream, toStream, Upload } from './upload.js';

/**
 * A media type to write, for the `encoders` option. It outranks a built-in encoder of the same type.
 *
 * @example
 * ```ts
 * import { createClient, type Encoder } from 'relway';
 *
 * const csv: Encoder = { mediaTypes: ['text/csv'], encode: (values) => Object.values(values).join(',') };
 * createClient('https://shop.example/api', { encoders: [csv] });
 * ```
 */
export interface Encoder {
  mediaTypes: readonly string[];
  /** Gets the values by field name, and the media type as the server wrote it. What it throws becomes `INVALID_FORM`. */
  encode(values: Record<string, unknown>, type: string): string | Uint8Array | Blob;
}

/** A request's content, as `body` or as `stream`, and the `Content-Type` to send it with. */
export interface Encoded extends Pick<HttpRequest, 'body' | 'stream'> {
  type: string;
}

const URLENCODED = 'application/x-www-form-urlencoded';
export const MULTIPART = 'multipart/form-data';

const TEXT_ENCODERS = new Map<string, (pairs: [string, string][]) => string>([
  [URLENCODED, (pairs) => new URLSearchParams(pairs).toString()],
  [
    'text/uri-list',
    (pairs) =>
      refuseLineBreaks(pairs)
        .map(([, value]) => value)
        .join('\r\n'),
  ],
  [
    'text/plain',
    (pairs) => (pairs.length > 1 ? refuseLineBreaks(pairs) : pairs).map((pair) => `${pair.join('=')}\r\n`).join(''),
  ],
]);

function refuseLineBreaks(pairs: [string, string][]): [string, string][] {
  const broken = pairs.find(([name, value]) => /[\r\n]/.test(name + value));
  if (broken) throw unsendable(broken[0], 'has a line break, and would arrive as two values');
  return pairs;
}

export function findEncoder(type: string, encoders: readonly Encoder[]): Encoder | undefined {
  return encoders.find(({ mediaTypes }) => mediaTypes.some((known) => essenceOf(known) === essenceOf(type)));
}

/** The body of a form. `current` is the resource's present data, whose nesting a JSON body follows. */
export function encodeForm(
  entries: readonly Entry[],
  type: string,
  encoders: readonly Encoder[],
  current?: Values,
): Encoded {
  const custom = findEncoder(type, encoders);
  if (custom) return runEncoder(custom, entries, type);
  const mediaType = essenceOf(type);
  if (mediaType === MULTIPART) return encodeMultipart(entries);
  if (isJsonType(mediaType)) return { body: encodeJsonForm(entries, current), type: labelledUtf8(type) };
  const encodePairs = TEXT_ENCODERS.get(mediaType);
  if (encodePairs) return { body: encodePairs(toPairs(entries)), type: labelledUtf8(type) };
  if (entries.length === 0) return { body: '', type };
  const only = entries.length === 1 ? entries[0]?.[1] : undefined;
  if (isFile(only)) return encodeFile(only, type);
  const advice = 'Add one with the "encoders" option.';
  throw new RelwayError('UNSUPPORTED_MEDIA_TYPE', `No encoder writes ${mediaType}.`, {
    mediaType,
    remedy: 'encoders',
    advice,
  });
}

/** The JSON body of a form whose format wraps the values in an envelope, as JSON:API does. */
export function encodeEnvelope(entries: readonly Entry[], type: string, wrap: (values: Values) => unknown): Encoded {
  for (const [name, value] of entries) refuseNonJson(name, value);
  return { body: encodeJsonValue('body', wrap(Object.fromEntries(entries))), type: labelledUtf8(type) };
}

/** The body of a write that has no form. Text, bytes and streams go as they are, and data is encoded as `type`. */
export function encodeBody(body: unknown, type: string | undefined, encoders: readonly Encoder[]): Encoded {
  if (typeof body === 'string') return encodeText(body, type);
  if (body instanceof URLSearchParams) return encodeForm([...body], type ?? URLENCODED, encoders);
  if (body instanceof FormData) return encodeForm([...body], type ?? MULTIPART, encoders);

  const isResource = isRecord(body) && AS_URL in body;
  const dataType = type ?? 'application/json';
  const custom = findEncoder(dataType, encoders);
  if (custom && !isResource && !isRaw(body))
    return runEncoder(custom, entriesOf(toEncoderValue(body, 'body')), dataType);

  const value = toSendable(body, 'body');
  if (isFile(value)) return encodeFile(value, type);
  if (isResource && !isJsonType(essenceOf(type))) return encodeText(value as string, type);
  return encodeData(value, dataType);
}

function encodeData(value: unknown, type: string): Encoded {
  const mediaType = essenceOf(type);
  // Labels such as `application/x-amz-json-1.1` mean JSON without the usual suffix.
  if (isJsonType(mediaType) || (isPlain(value) && mediaType.includes('json'))) {
    return { body: encodeJsonValue('body', value), type: labelledUtf8(type) };
  }
  if (mediaType === 'text/plain' && !isPlain(value)) return encodeText(toText('body', value), type);
  if ((mediaType === URLENCODED || mediaType === MULTIPART) && !isPlain(value)) {
    throw unsendable('body', `must be an object of named values to be sent as ${mediaType}`);
  }
  return encodeForm(entriesOf(value), type, []);
}

function encodeText(text: string, type = 'text/plain; charset=utf-8'): Encoded {
  return { body: toText('body', text), type: labelledUtf8(type) };
}

function encodeFile(file: Blob | Uint8Array | Upload, given: string | undefined): Encoded {
  const type = given ?? ((file instanceof Blob && file.type) || 'application/octet-stream');
  return file instanceof Upload
    ? { stream: toStream(file.chunks(), [file]), type }
    : { body: file as Blob | Bytes, type };
}

function isRaw(body: unknown): boolean {
  return isRecord(body) && (body instanceof Blob || isStream(body) || asBytes(body) !== undefined);
}

function entriesOf(body: unknown): Entry[] {
  const entries: Entry[] = isRecord(body) && isDataObject(body) ? Object.entries(body) : [['body', body]];
  return entries.filter(([, value]) => value !== undefined);
}

function runEncoder(encoder: Encoder, entries: readonly Entry[], type: string): Encoded {
  // A FormData may repeat a name, and the encoder gets all of its values as a list.
  const lists = new Map<string, unknown[]>();
  for (const [name, value] of entries) append(lists, name, value);
  const values = Object.fromEntries([...lists].map(([name, list]) => [name, list.length > 1 ? list : list[0]]));
  try {
    const body = encoder.encode(values, type);
    if (typeof body === 'string' || isFile(body)) return { body: body as Encoded['body'], type };
    throw new Error('it returned no string, Uint8Array or Blob');
  } catch (cause) {
    throw new RelwayError('INVALID_FORM', `The encoder for ${type} failed: ${messageOf(cause)}`, { cause });
  }
}

// Text always goes out as UTF-8, so a label that says otherwise would corrupt it.
function labelledUtf8(type: string): string {
  return type.replace(/(;\s*charset=)(?!"?utf-8)[^;]*/i, '$1utf-8');
}
