import { RelwayError } from '../model/errors.js';
import { looksSecret } from '../support/secrets.js';
import { setOwn } from '../support/values.js';
import type { Exchange, Send } from './exchange.js';
import { innermost, networkError, tooLarge, undecodable } from './transport-errors.js';

/** The part of the standard `fetch` that relway calls. */
export type Fetch = (url: string, init: RequestInit) => Promise<Response>;

// `fetch` does not say whether a request left, but these failures all come before a connection exists.
const BEFORE_CONNECTING = /^(?:ECONNREFUSED|ENOTFOUND|EAI_AGAIN|UND_ERR_CONNECT_TIMEOUT)$|CERT_|_CERT$|^UNABLE_TO_/;
const DECOMPRESSION = /^(?:Z_|ERR__ERROR_|ERR_BROTLI)/;

export function fetchTransport(fetch: Fetch, maxBytes: number, inBrowser: boolean): Send {
  return async (exchange) => {
    const { method, url, cancellation } = exchange;
    if (cancellation.reason) throw cancellation.reason;
    const ledger = exchange.write?.ledger;
    const controller = new AbortController();
    const unsubscribe = cancellation.onCancel((reason) => controller.abort(reason));
    const sent = inBrowser
      ? exchange.headers
      : { 'accept-encoding': 'gzip, deflate, br', 'user-agent': 'relway', ...exchange.headers };
    try {
      ledger?.sending();
      const init = {
        method,
        headers: sent,
        body: exchange.body,
        signal: controller.signal,
        ...modesFor(exchange, inBrowser),
      };
      const response = await fetch(url, init as RequestInit);
      if (response.type === 'opaqueredirect') throw hiddenRedirect(exchange);
      const headersAt = performance.now();
      // After a redirect that `fetch` followed, a failure may be the next request's rather than the write's.
      if (!response.redirected || response.ok) ledger?.answered(response.status);
      const headers: Record<string, string> = {};
      for (const [name] of response.headers) setOwn(headers, name, response.headers.get(name) ?? '');
      const body = await readBody(response, maxBytes, url);
      return {
        status: response.status,
        headers,
        body,
        url: response.redirected ? response.url : url,
        memo: {},
        headersAt,
      };
    } catch (error) {
      controller.abort();
      if (error instanceof RelwayError) throw error;
      const { code, syscall } = innermost(error);
      if (BEFORE_CONNECTING.test(String(code)) || syscall === 'connect') ledger?.neverLeft();
      throw DECOMPRESSION.test(String(code)) ? undecodable(url, error) : networkError(exchange, error);
    } finally {
      unsubscribe();
    }
  };
}

function modesFor({ headers, isConfidential }: Exchange, inBrowser: boolean): object {
  if (!inBrowser) return { redirect: 'manual' };
  // A browser hides a redirect that it does not follow, and of all secrets drops only Authorization when it does.
  const hasSecret =
    isConfidential || Object.keys(headers).some((name) => name !== 'authorization' && looksSecret(name));
  // It also has a cache of its own, which healing must get past.
  return { redirect: hasSecret ? 'manual' : 'follow', cache: 'no-cache' };
}

function hiddenRedirect({ method, url }: Exchange): RelwayError {
  const message = `${method} ${url} was redirected. A browser does not say where to, so the request's secrets were not sent on. To allow that, pass a "fetch" that sets redirect: 'follow'.`;
  return new RelwayError('INVALID_LINK', message, { url });
}

async function readBody(response: Response, maxBytes: number, url: string): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  const reader = response.body?.getReader();
  for (let part = await reader?.read(); part && !part.done; part = await reader?.read()) {
    size += part.value.length;
    if (size > maxBytes) {
      reader?.cancel().catch(() => {});
      throw tooLarge(url, maxBytes);
    }
    chunks.push(part.value);
  }
  const body = new Uint8Array(size);
  chunks.reduce((offset, chunk) => {
    body.set(chunk, offset);
    return offset + chunk.length;
  }, 0);
  return body;
}
