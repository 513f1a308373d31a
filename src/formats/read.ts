import { hasCode } from '../model/errors.js';
import type { HttpResponse } from '../model/message.js';
import { essenceOf, isHtmlType, isJsonType } from '../support/http-syntax.js';
import { isRecord } from '../support/values.js';
import { Body, type BodyLimits } from './body.js';
import type { Format } from './custom.js';
import { Document } from './document.js';
import { hal } from './hal.js';
import { json } from './json.js';
import type { LinkResolver } from './link-resolver.js';
import { formatMatches, formatSourceOf, readCustom } from './read-custom.js';
import type { Reader } from './reader.js';
import { arrayReader, hasControls, optionalFormatOf, readerFor } from './shape.js';
import { siren } from './siren.js';
import { Source } from './source.js';

export { copyBytes } from './body.js';
export { acceptHeader } from './negotiation.js';

const BUILT_IN = new Map<string, { reader: Reader; format?: string; isError?: boolean }>([
  ['application/prs.hal-forms+json', { reader: hal, format: 'hal-forms' }],
  ['application/vnd.siren+json', { reader: siren }],
  ['application/hal+json', { reader: hal }],
  ['application/vnd.hal+json', { reader: hal }],
  ['application/problem+json', { reader: hal, format: 'problem', isError: true }],
  ['application/vnd.error+json', { reader: hal, format: 'vnd.error', isError: true }],
]);

/** What servers and frameworks send when nobody chose a media type. */
const DEFAULT_LABELS = new Set(['text/plain', 'text/html', 'text/javascript', 'application/octet-stream']);

export interface ReadSettings {
  formats: readonly Format[];
  limits: BodyLimits;
  /** Applies `rewrite` and `linkBase`. A Document keeps it, so it must belong to the client that holds the reply. */
  links?: LinkResolver | undefined;
}

/** Picks the format by media type, or else by shape. */
export function readDocument(response: HttpResponse, url: string, { formats, limits, links }: ReadSettings): Document {
  const body = new Body(response, url, limits);
  const { mediaType } = body;
  const source = new Source(url, body, links);
  if (body.bytes.length === 0) return bodiless('empty', source);

  const labelled = formats.find(({ mediaTypes }) => mediaTypes.some((type) => essenceOf(type) === mediaType));
  if (labelled) {
    const offered = formatSourceOf(body);
    if (formatMatches(labelled, offered) ?? true) return readCustom(labelled, offered, source);
    source.isMislabelled = true;
  }
  if (mediaType && !isJsonType(mediaType)) return readUnlabelledJson(body, source) ?? readOpaque(mediaType, source);

  const text = body.decode();
  if (!/\S/.test(text)) return bodiless('empty', source);
  let node: unknown;
  try {
    node = body.parse(text);
  } catch (error) {
    // With no media type, nobody claimed that this is JSON, unless it starts like it.
    if (!mediaType && hasCode(error, 'MALFORMED_DOCUMENT') && !/^\s*[[{]/.test(text)) return readOpaque('', source);
    throw error;
  }
  if (formats.length > 0 && !BUILT_IN.has(mediaType)) {
    const offered = formatSourceOf(body, node);
    const claimant = formats.find((format) => format !== labelled && formatMatches(format, offered));
    if (claimant) return readCustom(claimant, offered, source);
  }
  return readJson(node, mediaType, source);
}

function readJson(node: unknown, mediaType: string, source: Source): Document {
  const label = BUILT_IN.get(mediaType);
  const first: unknown = Array.isArray(node) ? node[0] : node;
  const shape = label?.isError ? hal : readerFor(first, label?.reader);
  source.isMislabelled ||= label ? isRecord(first) && shape !== label.reader : DEFAULT_LABELS.has(mediaType);
  if (!label && !source.isMislabelled) source.unreadFormat = optionalFormatOf(node, mediaType);
  source.hasNoConventions = source.unreadFormat !== undefined || label?.isError === true;

  const declared = source.isMislabelled ? undefined : label;
  source.format = declared?.format;
  return new Document(
    Array.isArray(node) ? arrayReader(declared?.reader) : isRecord(node) ? shape : json,
    node,
    source,
  );
}

/** Hypermedia under a label such as `text/plain`. Other JSON under such a label is left as text. */
function readUnlabelledJson(body: Body, source: Source): Document | undefined {
  const start = String.fromCharCode(...body.bytes.subarray(0, 64));
  if (!DEFAULT_LABELS.has(body.mediaType) || !/^(?:\xef\xbb\xbf)?\s*(?:\[\s*)?\{/.test(start)) return undefined;
  try {
    const node = body.parse();
    return hasControls(node) ? readJson(node, body.mediaType, source) : undefined;
  } catch {
    return undefined;
  }
}

/** A stand-in for a body that could not be read. */
export function opaque(mediaType: string, { url }: { url: string }): Document {
  return readOpaque(mediaType, new Source(url));
}

/** A body that is not read as a document. Its `Link` header still counts. */
function readOpaque(mediaType: string, source: Source): Document {
  const isText = /^text\/|[/+](?:xml|json|yaml|javascript|x-www-form-urlencoded)$/.test(mediaType);
  source.isOpaque = true;
  if (isHtmlType(mediaType) && !source.isMislabelled) source.unreadFormat = 'html';
  return bodiless(isText ? 'text' : 'binary', source);
}

const nothing: Reader = { ...json, data: () => ({}) };

function bodiless(format: string, source: Source): Document {
  source.format = format;
  return new Document(nothing, undefined, source);
}
