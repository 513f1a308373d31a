import { limitExceeded, RelwayError } from '../model/errors.js';
import type { HttpRequest } from '../model/message.js';
import { Warning } from '../model/warning.js';
import { messageOf } from '../support/printable.js';

export function networkError({ method, url }: HttpRequest, cause: unknown): RelwayError {
  return new RelwayError('NETWORK_ERROR', `${method} ${url} failed: ${reasonOf(cause, url)}.`, { url, cause });
}

function reasonOf(cause: unknown, url: string): string {
  const inner = innermost(cause);
  // OpenSSL's own message for this is a line of codes.
  if (inner.code === 'ERR_SSL_WRONG_VERSION_NUMBER') return 'the server does not speak TLS. Try http://';
  if (inner.code !== 'ECONNREFUSED') return messageOf(inner);
  // The address that refused may be a proxy's.
  const address = inner.address && inner.port ? `${inner.address}:${inner.port}` : new URL(url).host;
  return `${address} refused the connection (ECONNREFUSED)`;
}

/** The connection ended cleanly, but before the body did. */
export function cutShort({ method, url }: HttpRequest, reason: string, cause?: unknown): RelwayError {
  return new RelwayError('NETWORK_ERROR', `${method} ${url} failed: ${reason}.`, { url, cause });
}

export function tooLarge(url: string, maxBytes: number): RelwayError {
  return limitExceeded('bodyBytes', `The body is larger than ${maxBytes} bytes`, url);
}

export function undecodable(url: string, cause: unknown): RelwayError {
  const message = `The body of ${url} does not match its Content-Encoding: ${messageOf(innermost(cause))}.`;
  return new RelwayError('MALFORMED_DOCUMENT', message, { url, cause });
}

/** It is a warning because some servers put a charset or `none` in this header, over a body that is not encoded. */
export function unknownCoding(url: string, coding: string): Warning {
  const message = `The body of ${url} has the Content-Encoding "${coding}", which relway cannot decode. It is left as it came.`;
  return new Warning('BAD_ENCODING', message);
}

/** `fetch` says only "fetch failed", and keeps the reason in `cause`. */
export function innermost(error: unknown): { code?: unknown; syscall?: unknown; address?: unknown; port?: unknown } {
  let inner = error;
  for (let depth = 0; depth < 5 && inner instanceof Error && inner.cause; depth++) inner = inner.cause;
  return (inner instanceof AggregateError ? inner.errors[0] : inner) ?? {};
}
