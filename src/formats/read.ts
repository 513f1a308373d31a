import { hasCode } from '../model/errors.js';
import type { HttpResponse } from '../model/message.js';
import type { Warn } from '../model/warning.js';
import { essenceOf, isJsonType } from '../support/http-syntax.js';
import { hasRoundedNumber, parseExact } from '../support/json.js';
import { isRecord } from '../support/values.js';
import { Body, type BodyLimits, copyBytes } from './body.js';
import type { Format, FormatSource } from './custom.js';
import { customReader, guardRead } from './custom-reader.js';
import { Document, type DocumentSource } from './document.js';
import { hal } from './hal.js';
import { json } from './json.js';
import type { LinkResolver } from './link-resolver.js';
import type { Reader } from './reader.js';
import { arrayReader, hasControls, optionalFormatOf, readerFor } from './shape.js';
import { siren } from './siren.js';
import type { Source } from './source.js';

export { acceptHeader } from './negotiation.js';
export { copyBytes };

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
  const source: Source = { url, links, linkHeader: response.headers.link, embeddedLeft: body.maxEmbedded };
  if (body.bytes.length === 0) return bodiless('empty', source);

  const labelled = formats.find(({ mediaTypes }) => mediaTypes.some((type) => essenceOf(type) === mediaType));
  if (labelled) {
    const offer = offerOf(body);
    if (guardRead(labelled, body, () => labelled.matches?.(offer.source) ?? true))
      return readCustom(labelled, offer, source);
    source.isMislabelled = true;
  }
  if (mediaType && !isJsonType(mediaType)) return readUnlabelledJson(body, source) ?? readOpaque(body, source);

  const { text, fault } = body.decode();
  if (!/\S/.test(text)) return bodiless('empty', source);
  let node: unknown;
  try {
    node = body.parse(text);
  } catch (error) {
    // With no media type, nobody claimed that this is JSON, unless it starts like it.
    if (!mediaType && hasCode(error, 'MALFORMED_DOCUMENT') && !/^\s*[[{]/.test(text)) return opaque('', source);
    throw error;
  }
  if (formats.length > 0 && !BUILT_IN.has(mediaType)) {
    const offer = offerOf(body, node);
    const claimant = formats.find(
      (format) => format !== labelled && guardRead(format, body, () => format.matches?.(offer.source)),
    );
    if (claimant) return readCustom(claimant, offer, source);
  }
  return readJson(node, body, source, fault);
}

function readJson(node: unknown, body: Body, source: Source, encodingFault: string | undefined): Document {
  const { mediaType, url } = body;
  const label = BUILT_IN.get(mediaType);
  const first: unknown = Array.isArray(node) ? node[0] : node;
  const shape = label?.isError ? hal : readerFor(first, label?.reader);
  const isMislabelled =
    source.isMislabelled ?? (label ? isRecord(first) && shape !== label.reader : DEFAULT_LABELS.has(mediaType));
  const declared = isMislabelled ? undefined : label;
  const reader = Array.isArray(node) ? arrayReader(declared?.reader) : isRecord(node) ? shape : json;
  const unreadFormat = label || isMislabelled ? undefined : optionalFormatOf(node, mediaType);

  const inspect = (warn: Warn): void => {
    warnOfEncoding(url, encodingFault, warn);
    if (isMislabelled)
      warn('SPEC_VIOLATION', `The body of ${url} is not ${mediaType}, as its label says, and was read by its shape.`);
  };
  const hasNoConventions = unreadFormat !== undefined || label?.isError === true;
  const shared = { ...source, format: declared?.format, isMislabelled, unreadFormat, hasNoConventions, inspect };
  return new Document(
    reader,
    node,
    withDigits(shared, body, (exact) => new Document(reader, exact, shared)),
  );
}

/** Hypermedia under a label such as `text/plain`. Other JSON under such a label is left as text. */
function readUnlabelledJson(body: Body, source: Source): Document | undefined {
  const start = String.fromCharCode(...body.bytes.subarray(0, 64));
  if (!DEFAULT_LABELS.has(body.mediaType) || !/^(?:\xef\xbb\xbf)?\s*(?:\[\s*)?\{/.test(start)) return undefined;
  const { text, fault } = body.decode();
  try {
    const node = body.parse(text);
    return hasControls(node) ? readJson(node, body, source, fault) : undefined;
  } catch {
    return undefined;
  }
}

/** A body as a user's format sees it, and how the format has read it. */
interface Offer {
  body: Body;
  source: FormatSource;
  used: { text: boolean; json: boolean };
}

function offerOf(body: Body, parsed?: unknown): Offer {
  const { url, mediaType, status, headers } = body;
  const used = { text: false, json: false };
  let node = parsed;
  const text = (): string => {
    used.text = true;
    return body.decode().text;
  };
  const json = (): unknown => {
    used.json = true;
    node ??= body.parse();
    return node;
  };
  return {
    body,
    used,
    source: { url, mediaType, status, headers: { ...headers }, text, json, bytes: () => copyBytes(body.bytes) },
  };
}

function readCustom(format: Format, { body, source: offered, used }: Offer, source: Source): Document {
  const reader = customReader(format, body);
  const read = (from: FormatSource): unknown =>
    guardRead(format, body, () => {
      const representation = format.read(from);
      if (!isRecord(representation)) throw new Error('it returned no object');
      return representation;
    });
  const node = read(offered);
  const shared: Source = {
    ...source,
    format: format.name,
    isCustom: true,
    readProblem: () => guardRead(format, body, () => format.readProblem?.(offered)),
    inspect: (warn) => warnOfEncoding(body.url, used.text || used.json ? body.decode().fault : undefined, warn),
  };
  const readExactly = (exact: unknown): Document =>
    new Document(reader, read(offerOf(body, exact).source), { ...shared, memos: new Map() });
  return new Document(reader, node, {
    ...(used.json ? withDigits(shared, body, readExactly) : shared),
    memos: new Map(),
  });
}

/** Lets a document read its body a second time, with every number's digits kept. Few callers need that. */
function withDigits(source: Source, body: Body, read: (exact: unknown) => Document): DocumentSource {
  let areRounded: boolean | undefined;
  let exact: Document | undefined;
  const digits = {
    areRounded: () => (areRounded ??= hasRoundedNumber(body.decode().text)),
    readExactly: () => (exact ??= read(parseExact(body.decode().text))),
  };
  return { ...source, digits };
}

function warnOfEncoding(url: string, fault: string | undefined, warn: Warn): void {
  if (fault) warn('BAD_ENCODING', `The body of ${url} ${fault}.`);
}

function readOpaque(body: Body, source: Source): Document {
  const { url, mediaType } = body;
  if (!isTextType(mediaType)) return opaque(mediaType, source);
  const inspect = (warn: Warn): void => warnOfEncoding(url, body.decode().fault, warn);
  const isUnreadHtml = !source.isMislabelled && (mediaType === 'text/html' || mediaType === 'application/xhtml+xml');
  return opaque(mediaType, { ...source, inspect, unreadFormat: isUnreadHtml ? 'html' : undefined });
}

/** A stand-in for a body that is not read as a document. Its `Link` header still counts. */
export function opaque(mediaType: string, source: Source): Document {
  return bodiless(isTextType(mediaType) ? 'text' : 'binary', { ...source, isOpaque: true });
}

function isTextType(mediaType: string): boolean {
  return /^text\/|[/+](?:xml|json|yaml|javascript|x-www-form-urlencoded)$/.test(mediaType);
}

const nothing: Reader = { ...json, data: () => ({}) };

function bodiless(format: string, source: Source): Document {
  return new Document(nothing, undefined, { ...source, format });
}
