import { type Exchange, retryAfterOf } from '../http/exchange.js';
import { locationOf } from '../http/redirect.js';
import { RelwayError } from '../model/errors.js';
import type { HttpRequest } from '../model/message.js';
import { isSafeMethod } from '../support/http-syntax.js';
import { tryRequestUrl } from '../support/url.js';
import { type Call, endAfter } from './call.js';
import type { WaitOptions, WriteOptions } from './call-options.js';
import { exchangeFor, get, perform } from './request.js';
import type { Snapshot } from './snapshot.js';

/** Fixes the key before the first attempt, so that retries and healing all send the same one. */
export function setIdempotencyKey(call: Call, { idempotencyKey }: WriteOptions): void {
  if (!idempotencyKey) return;
  call.headers = { ...call.headers, 'idempotency-key': idempotencyKey === true ? crypto.randomUUID() : idempotencyKey };
}

export interface Delivery {
  request: HttpRequest;
  /** The resource that the write was made from, whose cached copies it outdates. */
  carrier: Snapshot | undefined;
  isConfidential: boolean;
}

/** Sends a request, and gives what it led to. */
export async function deliver(
  call: Call,
  { request, carrier, isConfidential }: Delivery,
  { wait }: WriteOptions,
): Promise<Snapshot> {
  const exchange = exchangeFor(call, request, true);
  exchange.isConfidential = isConfidential;
  if (isSafeMethod(request.method)) call.ledger = undefined;
  else if (call.ledger) {
    const evicts = [carrier?.visit.reply.url, tryRequestUrl(carrier?.document.self)].filter((url) => url !== undefined);
    exchange.write = { ledger: call.ledger, evicts, collections: [] };
  }

  const answer = await perform(call, exchange);
  const { reply } = answer.visit;
  call.cacheMode = 'revalidate';
  if (reply.status === 202 && wait) return awaitWork(call, answer, exchange, wait === true ? {} : wait);
  if (reply.status === 201 && answer.document.format === 'empty' && reply.headers.location) {
    return get(call, locationOf(reply) as string, false);
  }
  if (reply.status >= 300 && exchange.write) {
    const { url, status } = reply;
    throw new RelwayError('INVALID_LINK', `${request.method} ${url} gave ${status}, with no Location to follow.`, {
      url,
      status,
    });
  }
  const named = reply.headers['content-location'] ?? (reply.status === 201 ? reply.headers.location : undefined);
  return exchange.write && named
    ? { ...answer, visit: { ...answer.visit, location: tryRequestUrl(named, reply.url) } }
    : answer;
}

/** Polls while the answer is a 202, or a success that carries `Retry-After`. */
async function awaitWork(
  call: Call,
  accepted: Snapshot,
  { write }: Exchange,
  { deadline = 300_000, interval }: WaitOptions,
): Promise<Snapshot> {
  let monitor = locationOf(accepted.visit.reply) ?? locationOf(accepted.visit.reply, 'content-location');
  if (monitor === undefined) return accepted;
  const stop = endAfter(call, deadline, `The work at ${monitor} did not end within the deadline`);
  try {
    let latest = accepted;
    for (let polls = 0; ; polls++) {
      const asked = retryAfterOf(latest.visit.reply);
      const { status } = latest.visit.reply;
      if (status !== 202 && asked === undefined) return latest;
      if (status === 202) monitor = locationOf(latest.visit.reply) ?? monitor;
      await call.cancellation.sleep(Math.max(10, asked ?? interval ?? Math.min(100 * 2 ** polls, 5000)));
      latest = await get(call, monitor, false);
    }
  } finally {
    stop();
    // Anything read while the work was under way is out of date now.
    await write?.evictAgain?.();
  }
}
