import { hasCode, RelwayError } from '../model/errors.js';
import type { Bytes, HttpResponse } from '../model/message.js';
import { essenceOf, isJsonType } from '../support/http-syntax.js';
import { messageOf } from '../support/printable.js';
import { decodeText } from '../support/text.js';
import { copy, isRecord } from '../support/values.js';
import { type Format, toSirenNode } from './custom.js';
import { Document, type Source } from './document.js';
import { hal, looksLikeHal } from './hal.js';
import { json } from './json.js';
import { parseJson } from './parse-json.js';
import type { Reader } from './reader.js';
import { looksLikeSiren, siren } from './siren.js';

const BUILT_IN = new Map<string, { reader: Reader; format?: string }>([
  ['application/prs.hal-forms+json', { reader: hal, format: 'hal-forms' }],
  ['application/vnd.siren+json', { reader: siren }],
  ['application/hal+json', { reader: hal }],
  ['application/vnd.hal+json', { reader: hal }],
  ['application/problem+json', { reader: hal, format: 'problem' }],
  ['application/vnd.error+json', { reader: hal, format: 'vnd.error' }],
]);

/** Formats with forms come first. The rest must be there too: some servers answer 406 to HAL-FORMS alone. */
export function acceptHeader(formats: readonly Format[]): string {
  return [
    ...formats.flatMap(({ mediaTypes }) => mediaTypes),
    'application/prs.hal-forms+json, application/vnd.siren+json, application/hal+json;q=0.9',
    'application/json;q=0.8, */*;q=0.1',
  ].join(', ');
}

export interface ReadSettings {
  formats: readonly Format[];
  limits: { depth: number };
}

/** Picks the format by media type, or else by shape. */
export function readDocument(response: HttpResponse, url: string, { formats, limits }: ReadSettings): Document {
  const { headers, body } = response;
  const mediaType = essenceOf(headers['content-type']);
  const source: Source = { url, linkHeader: headers.link };
  if (body.length === 0) return bodiless('empty', source);

  const text = (): string => decodeText(body, headers['content-type']);
  const parse = (decoded = text()): unknown => parseJson(decoded, { url, mediaType, maxDepth: limits.depth });

  const custom = formats.find(({ mediaTypes }) => mediaTypes.some((type) => essenceOf(type) === mediaType));
  if (custom) {
    try {
      const node = toSirenNode(
        custom.read({ url, mediaType, text, json: () => parse(), bytes: () => copyBytes(body) }),
      );
      return new Document(siren, node, { ...source, format: custom.name, isCustom: true });
    } catch (cause) {
      if (cause instanceof RelwayError) throw cause;
      const message = `The format "${custom.name}" could not read ${mediaType} from ${url}: ${messageOf(cause)}`;
      throw new RelwayError('MALFORMED_DOCUMENT', message, { url, mediaType, cause });
    }
  }

  if (mediaType && !isJsonType(mediaType)) return opaque(mediaType, source);
  const decoded = text();
  if (!/\S/.test(decoded)) return bodiless('empty', source);
  let node: unknown;
  try {
    node = parse(decoded);
  } catch (error) {
    // With no media type, nobody claimed that this is JSON, unless it starts like it.
    if (!mediaType && hasCode(error, 'MALFORMED_DOCUMENT') && !/^\s*[[{]/.test(decoded)) return opaque('', source);
    throw error;
  }
  const declared = BUILT_IN.get(mediaType);
  source.format = declared?.format;
  return new Document(Array.isArray(node) ? list(declared?.reader) : readerFor(node, declared?.reader), node, source);
}

/** A stand-in for a body that is not read as a document. Its `Link` header still counts. */
export function opaque(mediaType: string, source: Source): Document {
  const isText = /^text\/|[/+](?:xml|json|yaml|javascript|x-www-form-urlencoded)$/.test(mediaType);
  return bodiless(isText ? 'text' : 'binary', { ...source, isOpaque: true });
}

export function copyBytes(bytes: Uint8Array): Bytes {
  return new Uint8Array(bytes);
}

const nothing: Reader = { ...json, data: () => ({}) };

function bodiless(format: string, source: Source): Document {
  return new Document(nothing, undefined, { ...source, format });
}

function readerFor(node: unknown, declared: Reader | undefined): Reader {
  if (!isRecord(node)) return json;
  return declared ?? (looksLikeHal(node) ? hal : looksLikeSiren(node) ? siren : json);
}

/** A bare array: its members are resources under the rel `item`. */
function list(declared: Reader | undefined): Reader<unknown[]> {
  const rels = ['item'];
  return {
    name: () => declared?.name({}) ?? 'json',
    data: copy,
    relations(members, collector) {
      for (const member of members.flat(Infinity)) {
        if (member !== null) collector.embed(rels, member, readerFor(member, declared));
      }
    },
  };
}
