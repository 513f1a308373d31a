import { randomUUID } from 'node:crypto';
import {
  type CallOptions,
  type Client,
  type PreparedRequest,
  RelwayError,
  type Resource,
  stringifyJson,
} from '../../index.js';
import { essenceOf, isJsonType } from '../../support/http-syntax.js';
import { parseExact } from '../../support/json.js';
import { looksSecret } from '../../support/secrets.js';
import type { Values } from '../../support/values.js';
import { byteSize, escapeLine, escapeLines } from '../text.js';
import { masked, REDACTED, replaceSecrets } from './secrets.js';
import { FileValue, mapLeaves } from './values.js';
import { sendWrite, type Write } from './write.js';

/** A stretch of a body: text, or an upload. */
export type Piece = string | FileValue;

/** One part of a multipart body. */
export interface Part {
  /** As it stands in the part's header, with its escapes. */
  name: string;
  type: string | undefined;
  content: Piece;
}

/** A request with its secrets masked and its uploads unread, to be shown and never sent. */
export interface Preview extends Pick<PreparedRequest, 'method' | 'url' | 'headers' | 'warnings'> {
  body: Piece[] | undefined;
  /** The same body taken apart, if it is multipart. */
  parts: Part[] | undefined;
}

/** Checks a write as sending it would, and gives the request that it would make. */
export async function previewWrite(api: Client, from: Resource, write: Write, call?: CallOptions): Promise<Preview> {
  const { warnings } = await intercept(api, from, write, call);
  const uploads = new Uploads();
  const { method, url, headers, body } = await intercept(api, from, toShow(write, uploads), call);
  const type = headers['content-type'] ?? '';
  const encoded = body === undefined ? undefined : await new Response(body).text();
  // An update may send back a secret that the resource holds and the user never named.
  const text =
    encoded && write.kind === 'update' && isJsonType(essenceOf(type))
      ? stringifyJson(mask(parseExact(encoded)))
      : encoded;
  const boundary = /^multipart\/form-data;\s*boundary=(\S+)$/.exec(type)?.[1];
  return {
    method,
    url,
    headers,
    warnings,
    body: text === undefined ? undefined : uploads.piecesOf(text),
    parts: text && boundary && write.kind !== 'send' ? partsOf(text, boundary, uploads) : undefined,
  };
}

/** Lets the library build a write's request, and stops it just before it would leave. */
async function intercept(api: Client, from: Resource, write: Write, call?: CallOptions): Promise<PreparedRequest> {
  let intercepted: PreparedRequest | undefined;
  const beforeSend = (request: PreparedRequest): never => {
    intercepted = request;
    throw new RelwayError('ABORTED', 'The request was only previewed.');
  };
  await sendWrite(api, from, write, { ...call, beforeSend }).catch((error: unknown) => {
    if (!intercepted) throw error;
  });
  if (!intercepted) throw new Error('That changes nothing, so there is nothing to send.');
  return intercepted;
}

const mask = (value: unknown): unknown => replaceSecrets(value, undefined, () => REDACTED);

/** The write with stand-ins for its secrets and uploads. They would break the form's rules, so these are off. */
function toShow(write: Write, uploads: Uploads): Write {
  if (write.kind === 'send') return { ...write, body: uploads.replaceIn(mask(write.body)) };
  const values = write.kind === 'submit' ? masked(write.values, write.action) : (mask(write.values) as Values);
  return { ...write, values: uploads.replaceIn(values), options: { ...write.options, validate: false } };
}

/** Stands a short mark in for each upload, so that a body can be read as text however large its files are. */
class Uploads {
  readonly #mark = randomUUID();
  readonly #files: FileValue[] = [];

  replaceIn<T>(value: T): T {
    return mapLeaves(value, (leaf) => {
      if (!(leaf instanceof FileValue) || typeof leaf.content === 'string') return leaf;
      const { name, type } = leaf.content;
      return new File([`${this.#mark}${this.#files.push(leaf) - 1}${this.#mark}`], name, { type });
    });
  }

  piecesOf(text: string): Piece[] {
    const pieces = text
      .split(this.#mark)
      .map((piece, i) => (i % 2 === 0 ? piece : (this.#files[Number(piece)] as FileValue)));
    return pieces.filter((piece) => piece !== '');
  }
}

/** RFC 7578: each part is a head, an empty line and its content, between two boundary lines. */
function partsOf(text: string, boundary: string, uploads: Uploads): Part[] {
  return `\r\n${text}`
    .split(`\r\n--${boundary}`)
    .slice(1, -1)
    .map((part) => {
      const end = part.indexOf('\r\n\r\n');
      const head = part.slice(0, end);
      return {
        name: /; name="([^"]*)"/.exec(head)?.[1] ?? '',
        type: /^content-type: (.*)$/im.exec(head)?.[1],
        content: uploads.piecesOf(part.slice(end + 4))[0] ?? '',
      };
    });
}

function describe(piece: Piece): string {
  return typeof piece === 'string' ? piece : `@${piece.path} (${byteSize((piece.content as File).size)})`;
}

/** The request as a person reads it, escaped. */
export function previewLines(
  { method, url, headers, body, parts }: Preview,
  redact: (text: string) => string,
): string[] {
  const { accept: _, ...telling } = headers;
  if (parts) telling['content-type'] = 'multipart/form-data';
  const head = Object.entries(telling).map(([name, value]) => `${name}: ${looksSecret(name) ? REDACTED : value}`);
  const content = parts?.map(({ name, content }) => `${name}=${describe(content)}`) ?? body?.map(describe) ?? [];
  return [
    ...[`${method} ${url}`, ...head].map((line) => escapeLine(redact(line))),
    ...content.flatMap((text) => escapeLines(redact(text))),
  ];
}
