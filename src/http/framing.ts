import type { RelwayError } from '../model/errors.js';
import type { HttpResponse } from '../model/message.js';
import type { Exchange } from './exchange.js';
import { cutShort } from './transport-errors.js';

type Head = Pick<HttpResponse, 'status' | 'headers'>;

/** These responses end with their headers, whatever their `Content-Length` says (RFC 9110 §8.6, RFC 9112 §6.3). */
export function hasNoBody({ method }: Exchange, status: number): boolean {
  return status === 204 || status === 304 || method === 'HEAD';
}

/** Only a success is streamed. Any other response is read whole, as the layers above need its body. */
export function isStreamedSuccess(exchange: Exchange, status: number): boolean {
  return exchange.isStreamed && status < 300 && status !== 205 && !hasNoBody(exchange, status);
}

/** undici ends a cancelled HTTP/2 stream as if it were whole, so the length is checked here (RFC 9113 §8.1.1). */
export function missingBytesError(exchange: Exchange, head: Head, received: number): RelwayError | undefined {
  const declared = Number(head.headers['content-length']);
  if (!(received < declared) || hasNoBody(exchange, head.status)) return undefined;
  return cutShort(exchange, `the body ended after ${received} of ${declared} bytes`);
}

/** The content codings of a body, in the order in which they were applied (RFC 9110 §8.4). */
export function codingsOf({ headers }: Head): string[] {
  const codings = headers['content-encoding']?.split(',').map((coding) => coding.trim().toLowerCase());
  return codings?.filter((coding) => coding !== '' && coding !== 'identity') ?? [];
}
