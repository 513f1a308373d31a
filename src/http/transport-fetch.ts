import { RelwayError } from '../model/errors.js';
import type { Warning } from '../model/warning.js';
import { setOwn } from '../support/values.js';
import type { Exchange, Reply, Send } from './exchange.js';
import { codingsOf, isStreamedSuccess, missingBytesError } from './framing.js';
import { streamFrom } from './streams.js';
import { innermost, networkError, tooLarge, undecodable, unknownCoding } from './transport-errors.js';
import { Upload } from './upload.js';

/** The part of the standard `fetch` that relway calls. */
export type Fetch = (url: string, init: RequestInit) => Promise<Response>;

/** What differs between `fetch` in Node and in a browser. */
export interface FetchPlatform {
  /** The headers and modes of a request. */
  initOf(exchange: Exchange): { headers: Exchange['headers']; redirect: 'manual' | 'follow'; cache?: 'no-cache' };
  /** Whether a large Blob can go as a stream, which shows its progress. A browser allows that only over HTTP/2. */
  streamsBlobs: boolean;
  /** A warning about a body that `fetch` has decompressed. */
  checkDecoded?(reply: Reply): Warning | undefined;
}

// `fetch` does not say whether a request left, but these failures all come before a connection exists.
const BEFORE_CONNECTING = /^(?:ECONNREFUSED|ENOTFOUND|EAI_AGAIN|UND_ERR_CONNECT_TIMEOUT)$|CERT_|_CERT$|^UNABLE_TO_/;
const DECOMPRESSION = /^(?:Z_|ERR__ERROR_|ERR_BROTLI)/;
const DECODED_BY_FETCH = new Set(['gzip', 'x-gzip', 'deflate', 'br', 'zstd']);

export function fetchTransport(fetch: Fetch, maxBytes: number, platform: FetchPlatform): Send {
  return async (exchange) => {
    const { method, url, body, cancellation } = exchange;
    if (cancellation.reason) throw cancellation.reason;
    const upload = exchange.stream || platform.streamsBlobs ? Upload.of(exchange) : undefined;
    const ledger = exchange.write?.ledger;
    const controller = new AbortController();
    // The cancellation belongs to this attempt alone, so the listener goes with it.
    cancellation.onCancel((reason) => controller.abort(reason));
    const init = { method, body, signal: controller.signal, ...platform.initOf(exchange) };
    try {
      ledger?.sending();
      const response = await fetch(url, (upload ? withUpload(init, upload) : init) as RequestInit);
      if (response.type === 'opaqueredirect') throw hiddenRedirect(exchange);
      // After a redirect that `fetch` followed, a failure may be the next request's rather than the write's.
      if (!response.redirected || response.ok) ledger?.answered(response.status);
      const reply = headOf(response, url);
      const chunks = chunksOf(exchange, response, reply);
      if (isStreamedSuccess(exchange, reply.status)) reply.stream = streamFrom(chunks);
      else reply.body = await readAll(chunks, maxBytes, url);
      const warnings = [...(upload?.warningsFor(reply.status) ?? []), codingWarningOf(reply, platform)];
      return { ...reply, warnings: warnings.filter((warning) => warning !== undefined) };
    } catch (error) {
      controller.abort();
      const { code, syscall } = innermost(error);
      const isFromFetch = !(error instanceof RelwayError);
      if (isFromFetch && (BEFORE_CONNECTING.test(String(code)) || syscall === 'connect')) ledger?.neverLeft();
      throw upload?.failure ?? failureOf(exchange, error);
    } finally {
      upload?.stop();
    }
  };
}

function withUpload(init: { headers: Exchange['headers'] }, upload: Upload): object {
  const headers = upload.size === undefined ? init.headers : { ...init.headers, 'content-length': String(upload.size) };
  return { ...init, headers, body: streamFrom(upload[Symbol.asyncIterator]()), duplex: 'half' };
}

function headOf(response: Response, url: string): Reply {
  const headers: Record<string, string> = {};
  for (const [name] of response.headers) setOwn(headers, name, response.headers.get(name) ?? '');
  return {
    status: response.status,
    headers,
    setCookies: headers['set-cookie'] === undefined ? undefined : response.headers.getSetCookie?.(),
    body: new Uint8Array(0),
    url: response.redirected ? response.url : url,
    memo: {},
    headersAt: performance.now(),
  };
}

async function* chunksOf(exchange: Exchange, response: Response, head: Reply): AsyncGenerator<Uint8Array> {
  const reader = response.body?.getReader();
  let size = 0;
  try {
    for (let part = await reader?.read(); part && !part.done; part = await reader?.read()) {
      size += part.value.length;
      yield part.value;
    }
  } catch (error) {
    throw failureOf(exchange, error);
  } finally {
    reader?.cancel().catch(() => {});
  }
  // `Content-Length` counts encoded bytes, and a browser hides the `Content-Encoding` of another origin.
  const canCompare = reader && response.type !== 'cors' && codingsOf(head).length === 0;
  const missing = canCompare && missingBytesError(exchange, head, size);
  if (missing) throw missing;
}

async function readAll(source: AsyncIterable<Uint8Array>, maxBytes: number, url: string): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of source) {
    size += chunk.length;
    if (size > maxBytes) throw tooLarge(url, maxBytes);
    chunks.push(chunk);
  }
  const body = new Uint8Array(size);
  let offset = 0;
  for (const chunk of chunks) {
    body.set(chunk, offset);
    offset += chunk.length;
  }
  return body;
}

function codingWarningOf(reply: Reply, platform: FetchPlatform): Warning | undefined {
  const codings = codingsOf(reply);
  if (codings.length === 0 || (reply.body.length === 0 && !reply.stream)) return undefined;
  const unknown = codings.find((coding) => !DECODED_BY_FETCH.has(coding));
  return unknown === undefined ? platform.checkDecoded?.(reply) : unknownCoding(reply.url, unknown);
}

function failureOf(exchange: Exchange, error: unknown): RelwayError {
  if (error instanceof RelwayError) return error;
  const isDecoding = DECOMPRESSION.test(String(innermost(error).code));
  return isDecoding ? undecodable(exchange.url, error) : networkError(exchange, error);
}

function hiddenRedirect({ method, url }: Exchange): RelwayError {
  const message = `${method} ${url} was redirected. A browser does not say where to, so the request's secrets were not sent on.`;
  const advice = `To allow that, pass a "fetch" that sets redirect: 'follow'.`;
  return new RelwayError('INVALID_LINK', message, { url, advice });
}
