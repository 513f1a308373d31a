import { hasCode, RelwayError } from '../model/errors.js';
import type { HttpResponse } from '../model/message.js';
import type { Warn } from '../model/warning.js';
import { essenceOf, isJsonType } from '../support/http-syntax.js';
import { hasRoundedNumber, parseExact } from '../support/json.js';
import { messageOf } from '../support/printable.js';
import { copy, isRecord } from '../support/values.js';
import { Body, type BodyLimits, copyBytes } from './body.js';
import { type Format, toSirenNode } from './custom.js';
import { Document, type DocumentSource } from './document.js';
import { hal } from './hal.js';
import { json } from './json.js';
import type { LinkResolver } from './link-resolver.js';
import type { Reader } from './reader.js';
import { hasControls, readerFor } from './shape.js';
import { siren } from './siren.js';
import type { Source } from './source.js';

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

/**
 * Formats with forms come first. The rest must be there too: some servers answer 406 to HAL-FORMS alone.
 * `halForms: false` is for a server that takes that type for any JSON, and labels its plain JSON so.
 */
export function acceptHeader(formats: readonly Format[], { halForms = true } = {}): string {
  return [
    ...formats.flatMap(({ mediaTypes }) => mediaTypes),
    ...(halForms ? ['application/prs.hal-forms+json'] : []),
    // Without HAL-FORMS, Spring would take Siren's type for any JSON in the same way, unless HAL comes first.
    halForms
      ? 'application/vnd.siren+json, application/hal+json;q=0.9'
      : 'application/hal+json, application/vnd.siren+json;q=0.9',
    'application/json;q=0.8, */*;q=0.1',
  ].join(', ');
}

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

  const custom = formats.find(({ mediaTypes }) => mediaTypes.some((type) => essenceOf(type) === mediaType));
  if (custom) return readCustom(custom, body, source);
  if (mediaType && !isJsonType(mediaType)) return readUnlabelledJson(body, source) ?? readOpaque(body, source);

  const { text, fault } = body.decode();
  if (!/\S/.test(text)) return bodiless('empty', source);
  try {
    return readJson(body.parse(text), body, source, fault);
  } catch (error) {
    // With no media type, nobody claimed that this is JSON, unless it starts like it.
    if (!mediaType && hasCode(error, 'MALFORMED_DOCUMENT') && !/^\s*[[{]/.test(text)) return opaque('', source);
    throw error;
  }
}

function readJson(node: unknown, body: Body, source: Source, encodingFault: string | undefined): Document {
  const { mediaType, url } = body;
  const label = BUILT_IN.get(mediaType);
  const first: unknown = Array.isArray(node) ? node[0] : node;
  const shape = label?.isError ? hal : readerFor(first, label?.reader);
  const isMislabelled = label ? isRecord(first) && shape !== label.reader : DEFAULT_LABELS.has(mediaType);
  const declared = isMislabelled ? undefined : label;
  const reader = Array.isArray(node) ? list(declared?.reader) : isRecord(node) ? shape : json;

  const inspect = (warn: Warn): void => {
    warnOfEncoding(url, encodingFault, warn);
    if (isMislabelled)
      warn('SPEC_VIOLATION', `The body of ${url} is not ${mediaType}, as its label says, and was read by its shape.`);
  };
  const shared = { ...source, format: declared?.format, isMislabelled, inspect };
  return new Document(
    reader,
    node,
    withDigits(shared, body, (exact) => new Document(reader, exact(), { ...shared })),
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

function readCustom(format: Format, body: Body, source: Source): Document {
  const { url, mediaType } = body;
  const shared = { ...source, format: format.name, isCustom: true };
  let isJson = false;
  const read = (parse: () => unknown): unknown => {
    const json = (): unknown => {
      isJson = true;
      return parse();
    };
    try {
      return toSirenNode(
        format.read({ url, mediaType, json, text: () => body.decode().text, bytes: () => copyBytes(body.bytes) }),
      );
    } catch (cause) {
      if (cause instanceof RelwayError) throw cause;
      const message = `The format "${format.name}" could not read ${mediaType} from ${url}: ${messageOf(cause)}`;
      throw new RelwayError('MALFORMED_DOCUMENT', message, { url, mediaType, cause });
    }
  };
  const node = read(() => body.parse());
  const readExactly = (exact: () => unknown): Document => new Document(siren, read(exact), { ...shared });
  return new Document(siren, node, isJson ? withDigits(shared, body, readExactly) : shared);
}

/** Lets a document read its body a second time, with every number's digits kept. Few callers need that. */
function withDigits(source: Source, body: Body, read: (parse: () => unknown) => Document): DocumentSource {
  let areRounded: boolean | undefined;
  let exact: Document | undefined;
  const digits = {
    areRounded: () => (areRounded ??= hasRoundedNumber(body.decode().text)),
    readExactly: () => (exact ??= read(() => parseExact(body.decode().text))),
  };
  return { ...source, digits };
}

function warnOfEncoding(url: string, fault: string | undefined, warn: Warn): void {
  if (fault) warn('BAD_ENCODING', `The body of ${url} ${fault}.`);
}

function readOpaque(body: Body, source: Source): Document {
  const inspect = (warn: Warn): void => warnOfEncoding(body.url, body.decode().fault, warn);
  return opaque(body.mediaType, isTextType(body.mediaType) ? { ...source, inspect } : source);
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

/** A bare array: its members are resources under the rel `item`. */
function list(declared: Reader | undefined): Reader<unknown[]> {
  const rels = ['item'];
  return {
    name: () => declared?.name({}) ?? 'json',
    data: copy,
    relations(members, collector) {
      const collect = (member: unknown): void => {
        if (Array.isArray(member)) for (const inner of member) collect(inner);
        else if (member !== null) collector.embed(rels, member, readerFor(member, declared));
      };
      collect(members);
    },
  };
}
