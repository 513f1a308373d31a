import { limitExceeded, RelwayError } from '../model/errors.js';
import type { HttpRequest } from '../model/message.js';
import { messageOf } from '../support/printable.js';

export function networkError({ method, url }: HttpRequest, cause: unknown): RelwayError {
  const inner = innermost(cause);
  // OpenSSL's own words for this are a line of codes.
  const reason =
    inner.code === 'ERR_SSL_WRONG_VERSION_NUMBER' ? 'the server does not speak TLS. Try http://' : messageOf(inner);
  return new RelwayError('NETWORK_ERROR', `${method} ${url} failed: ${reason}.`, { url, cause });
}

export function tooLarge(url: string, maxBytes: number): RelwayError {
  return limitExceeded('bodyBytes', `The body is larger than ${maxBytes} bytes`, url);
}

export function undecodable(url: string, cause: unknown): RelwayError {
  const message = `The body of ${url} does not match its Content-Encoding: ${messageOf(innermost(cause))}.`;
  return new RelwayError('MALFORMED_DOCUMENT', message, { url, cause });
}

/** `fetch` says only "fetch failed", and keeps the reason in `cause`. */
export function innermost(error: unknown): { code?: unknown; syscall?: unknown } {
  let inner = error;
  for (let depth = 0; depth < 5 && inner instanceof Error && inner.cause; depth++) inner = inner.cause;
  return (inner instanceof AggregateError ? inner.errors[0] : inner) ?? {};
}
