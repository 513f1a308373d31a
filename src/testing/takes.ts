import { gunzipSync } from 'node:zlib';
import { HEADER_VALUE, TOKEN } from '../support/http-syntax.js';
import { tryRequestUrl } from '../support/url.js';
import { own, setOwn } from '../support/values.js';
import { asUtf8, formDecoded } from './body.js';
import { bodyFacts, type Fact, pairFacts, segmentFacts } from './facts.js';
import type { Har, HarEntry, HarFailure, HarPair, HarRequest, HarResponse } from './har.js';
import { type Answer, typeOf } from './traffic.js';

/** A recorded attempt, ready to be matched and played. With no response and no failure, it says what it `lacks`. */
export interface Take {
  position: number;
  method: string;
  url: URL;
  headers: Record<string, string>;
  path: Fact[];
  query: Fact[];
  /** Without one, the recording did not keep the body. */
  body: Fact[] | undefined;
  /** For a 304, the response that it confirmed. */
  response?: Answer | undefined;
  notModified?: Answer;
  failure?: HarFailure;
  lacks?: string;
}

// They describe bytes on a wire, and a HAR's bodies are already decoded.
const ABOUT_THE_WIRE = /^(?:content-encoding|transfer-encoding|connection|keep-alive)$/;
const MOST_UNZIPPED = 256 * 1024 * 1024;

/** Evens out the ways in which exporters differ. Entries that are not HTTP, such as `data:` URLs, are left out. */
export function takesOf({ log }: Har): Take[] {
  const lastFull = new Map<string, Answer>();
  return log.entries.flatMap((entry, position) => {
    const href = tryRequestUrl(entry.request.url);
    if (!href) return [];
    const url = new URL(href);
    const method = entry.request.method.toUpperCase();
    const headers = headersOf(entry.request.headers);
    const representation = `${method} ${href} ${headers.accept}`;
    const result = resultOf(entry, method, lastFull.get(representation));
    if (result.response?.status === 200) lastFull.set(representation, result.response);
    const [path, query] = [segmentFacts(url.pathname), pairFacts(url.searchParams)];
    return { position, method, url, headers, path, query, body: sentFacts(entry.request, headers), ...result };
  });
}

function resultOf({ response, _relway }: HarEntry, method: string, earlier: Answer | undefined): Partial<Take> {
  const { status, content } = response;
  if (_relway?.failure) return { failure: _relway.failure };
  if (status < 200 || status > 599) return { lacks: 'the request was blocked or cancelled, and got no response' };
  const answer = answerOf(response);
  if (status === 304) {
    // Browsers put the cached body into the entry of a 304.
    const full = content.text ? answer : earlier;
    const notModified = { ...answer, body: Buffer.alloc(0) };
    if (!full) return { notModified, lacks: 'it holds only a 304. Record it with an empty cache' };
    const renewed = Object.entries(answer.headers).filter(([name]) => !name.startsWith('content-'));
    const headers = { ...full.headers, ...Object.fromEntries(renewed) };
    return { notModified, response: { status: 200, headers, body: full.body } };
  }
  const needsBody = method !== 'HEAD' && status < 300 && status !== 204;
  const hadBody = content.size > 0 || (!_relway && Number(answer.headers['content-length']) > 0);
  if (needsBody && hadBody && !content.text) return { lacks: 'its body was not saved. Export the HAR with content' };
  return { response: answer };
}

function answerOf({ status, content, redirectURL, headers: pairs }: HarResponse): Answer {
  const headers = headersOf(pairs);
  const { text = '', mimeType } = content;
  // Some exporters say base64 of text that they have decoded.
  const isBase64 = content.encoding === 'base64' && !/[^\w+/=\s-]/.test(text);
  const bytes = Buffer.from(text, isBase64 ? 'base64' : 'utf8');
  const type = typeOf({ headers }) || (mimeType.includes('/') && HEADER_VALUE.test(mimeType) ? mimeType : '');
  if (type) headers['content-type'] = isBase64 || bytes.length === text.length ? type : asUtf8(type);
  if (redirectURL && !headers.location) headers.location = asHeaderValue(redirectURL);
  const body = isBase64 && pairs.some(isGzip) ? unzipped(bytes) : bytes;
  return { status, headers, body };
}

function isGzip({ name, value }: HarPair): boolean {
  return /^content-encoding$/i.test(name) && /gzip/i.test(value);
}

/** Some proxies save a body as it came. Most have decoded it, and then it is no gzip. */
function unzipped(bytes: Buffer): Buffer {
  try {
    return gunzipSync(bytes, { maxOutputLength: MOST_UNZIPPED });
  } catch {
    return bytes;
  }
}

/** HTTP/2's pseudo-headers, such as `:status`, fail the test for a name. */
function headersOf(pairs: HarPair[]): Record<string, string> {
  const headers: Record<string, string> = {};
  for (const pair of pairs) {
    const name = pair.name.toLowerCase();
    if (!TOKEN.test(name) || ABOUT_THE_WIRE.test(name)) continue;
    const earlier = own(headers, name);
    setOwn(headers, name, (earlier === undefined ? '' : `${earlier}, `) + asHeaderValue(pair.value));
  }
  return headers;
}

/** Firefox joins repeated headers with line breaks, and browsers decode values as UTF-8. */
function asHeaderValue(value: string): string {
  const joined = value.replace(/\r?\n/g, ', ');
  const bytes = HEADER_VALUE.test(joined) ? joined : Buffer.from(joined).toString('latin1');
  return bytes.replace(/[^\t\x20-\x7e\x80-\xff]/g, ' ');
}

function sentFacts({ postData, bodySize }: HarRequest, headers: Record<string, string>): Fact[] | undefined {
  if (postData?.text) {
    const bytes = Buffer.from(postData.text, postData._encoding === 'base64' ? 'base64' : 'utf8');
    return bodyFacts(bytes, typeOf({ headers }) || postData.mimeType);
  }
  if (!postData?.params?.length) return bodySize > 0 ? undefined : [];
  // Chrome leaves a form's params encoded, and Firefox decodes them.
  const isEncoded = !postData.mimeType.startsWith('multipart/');
  return postData.params.map(({ name: written, value, fileName }) => {
    const name = isEncoded ? formDecoded(written) : written;
    const isLeftOut = fileName !== undefined || value === '(binary)';
    return { path: name, name, value: isLeftOut ? undefined : value, decoded: isEncoded ? formDecoded(value) : value };
  });
}
