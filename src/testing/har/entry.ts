import type { TrailStep } from '../../index.js';
import { essenceOf, HEADER_VALUE, isJsonType, TOKEN } from '../../support/http-syntax.js';
import { tryRequestUrl } from '../../support/url.js';
import { own, setOwn } from '../../support/values.js';
import { asUtf8 } from '../body.js';
import { contentTypeOf, type Failure, type ResponseMessage } from '../message.js';
import { type HarSource, readContent } from './content.js';
import type { HarEntry, HarPair } from './schema.js';

/** A request's body: its bytes, or only the fields of a form. With neither, the file did not keep it. */
export interface RequestBody {
  type: string;
  bytes?: Buffer | undefined;
  params?: (HarPair & { fileName?: string | undefined })[];
}

/** What a request led to. With no `response` and no `failure`, `missing` says why. */
interface Result {
  /** For a 304, this is the full response that it confirmed. */
  response?: ResponseMessage;
  notModified?: ResponseMessage;
  failure?: Failure;
  /** Continues the sentence "It is there, but …". */
  missing?: string;
}

/** One entry of a HAR file, in the same form whichever program wrote it. */
export interface Entry extends Result {
  /** Its place in the order of the requests. */
  position: number;
  method: string;
  url: URL;
  headers: Record<string, string>;
  body: RequestBody;
  /** Only relway records this, so it is undefined in another program's file. */
  trail: readonly TrailStep[] | undefined;
  /** The response was streamed, and its body was not read to the end. */
  isPartial: boolean;
}

// These describe the bytes on the connection, and no longer apply to a body that has been decoded.
const CONNECTION_HEADERS = /^(?:content-encoding|transfer-encoding|connection|keep-alive)$/;

/** Entries that are not HTTP, such as `data:` URLs and WebSockets, are left out. */
export async function toEntries(harEntries: HarEntry[], source: HarSource): Promise<Entry[]> {
  const entries: Entry[] = [];
  const lastFullResponses = new Map<string, ResponseMessage>();
  for (const [position, harEntry] of harEntries.entries()) {
    const { request, _relway } = harEntry;
    const href = tryRequestUrl(request.url);
    if (!href) continue;
    const method = request.method.toUpperCase();
    const headers = headersOf(request.headers);
    const representation = `${method} ${href} ${headers.accept}`;
    const result = await resultOf(harEntry, lastFullResponses.get(representation), source);
    const isPartial = _relway?.partial === true;
    if (result.response?.status === 200 && !isPartial) lastFullResponses.set(representation, result.response);
    const body = await requestBodyOf(request, headers, source);
    entries.push({ position, method, url: new URL(href), headers, body, trail: _relway?.trail, isPartial, ...result });
  }
  return entries;
}

async function requestBodyOf(
  { postData, bodySize }: HarEntry['request'],
  headers: Record<string, string>,
  source: HarSource,
): Promise<RequestBody> {
  const type = contentTypeOf({ headers }) || (postData?.mimeType ?? '');
  if (postData?.text || postData?._file || postData?._sha1)
    return { type, bytes: (await readContent(postData, { type }, source)).bytes };
  if (postData?.params.length) return { type, params: postData.params };
  const hadBody = bodySize > 0 || Number(headers['content-length']) > 0 || (bodySize < 0 && postData !== undefined);
  return { type, bytes: hadBody ? undefined : Buffer.alloc(0) };
}

async function resultOf(entry: HarEntry, earlier: ResponseMessage | undefined, source: HarSource): Promise<Result> {
  const { status, content, redirectURL, headers: pairs } = entry.response;
  if (entry._relway?.failure) return { failure: entry._relway.failure };
  if (status < 200 || status > 599) return { missing: 'the request was blocked or cancelled, and got no response' };

  const headers = headersOf(pairs);
  const isMediaType = content.mimeType.includes('/') && HEADER_VALUE.test(content.mimeType);
  const type = contentTypeOf({ headers }) || (isMediaType ? content.mimeType : '');
  // relway stores each body decompressed, so a compressed one in its files is the content itself.
  const coding = entry._relway ? undefined : headerIn(pairs, 'content-encoding');
  const stored = await readContent(content, { type, coding }, source);
  const body = stored.bytes ?? Buffer.alloc(0);
  const isReencoded = stored.bytes && stored.wasText && body.length !== (content.text ?? '').length;
  if (type) headers['content-type'] = isReencoded ? asUtf8(type) : type;
  if (redirectURL && !headers.location) headers.location = asHeaderValue(redirectURL);
  const response = { status, headers, body };

  // Browsers put the cached body into the entry of a 304.
  if (status === 304) return notModifiedResult(response, body.length > 0 ? response : earlier);
  if (!needsBody(entry, headers)) return { response };
  if (stored.missing !== undefined) return { missing: stored.missing };
  const isUnsaved = body.length === 0 && !content.text && !content._file && hadBody(entry, headers);
  return isUnsaved ? { missing: 'its body was not saved. Export the HAR with content' } : { response };
}

function notModifiedResult(response: ResponseMessage, full: ResponseMessage | undefined): Result {
  const notModified = { ...response, body: Buffer.alloc(0) };
  if (!full) return { notModified, missing: 'it holds only a 304. Record it with an empty cache' };
  // RFC 9111 §4.3.4: the headers of a 304 update those of the stored response.
  const updated = Object.entries(response.headers).filter(([name]) => !name.startsWith('content-'));
  const headers = { ...full.headers, ...Object.fromEntries(updated) };
  return { notModified, response: { status: 200, headers, body: full.body } };
}

/** Browsers do not keep the body of a redirect, and a client does not read it. */
function needsBody({ request, response: { status } }: HarEntry, headers: Record<string, string>): boolean {
  const isRedirect = status >= 300 && status < 400 && headers.location !== undefined;
  return request.method.toUpperCase() !== 'HEAD' && status !== 204 && status !== 205 && !isRedirect;
}

/** Whether the server sent a body, judged from an entry that has none. */
function hadBody({ response, _relway }: HarEntry, headers: Record<string, string>): boolean {
  const { content, bodySize, status } = response;
  if (content.size > 0) return true;
  if (_relway) return false;
  if (headers['content-length'] !== undefined) return Number(headers['content-length']) > 0;
  if (content.text === '') return false;
  const type = contentTypeOf({ headers });
  const isSizeUnknown = content.size < 0 && bodySize !== 0;
  return (isSizeUnknown && (type !== '' || status === 200)) || (status === 200 && isJsonType(essenceOf(type)));
}

function headerIn(pairs: HarPair[], wanted: string): string {
  return pairs.flatMap(({ name, value }) => (name.toLowerCase() === wanted ? value : [])).join(', ');
}

/** HTTP/2's pseudo-headers, such as `:status`, are dropped, since their names are not tokens. */
function headersOf(pairs: HarPair[]): Record<string, string> {
  const headers: Record<string, string> = {};
  for (const pair of pairs) {
    const name = pair.name.toLowerCase();
    if (!TOKEN.test(name) || CONNECTION_HEADERS.test(name)) continue;
    const earlier = own(headers, name);
    setOwn(headers, name, (earlier === undefined ? '' : `${earlier}, `) + asHeaderValue(pair.value));
  }
  return headers;
}

/** Firefox joins repeated headers with line breaks, and browsers decode values as UTF-8. This undoes both. */
function asHeaderValue(value: string): string {
  const joined = value.replace(/\r?\n/g, ', ');
  const bytes = HEADER_VALUE.test(joined) ? joined : Buffer.from(joined).toString('latin1');
  return bytes.replace(/[^\t\x20-\x7e\x80-\xff]/g, ' ');
}
