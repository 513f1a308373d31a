import { jobOf } from '../../formats/conventions/index.js';
import type { PreparedRequest } from '../../forms/prepare.js';
import type { Exchange, Reply, Write } from '../../http/exchange.js';
import { canRepeatWrite, type WriteLedger } from '../../http/ledger.js';
import { locationOf } from '../../http/redirect.js';
import { invalidOption, RelwayError } from '../../model/errors.js';
import { isSafeMethod } from '../../support/http-syntax.js';
import { messageOf } from '../../support/printable.js';
import { tryRequestUrl } from '../../support/url.js';
import { type Call, forOtherRequests, withCacheMode } from '../call.js';
import type { WaitOptions, WriteOptions } from '../call-options.js';
import { Failure, failureAt, type Position } from '../failure.js';
import { get, toExchange, toSnapshot, transmit } from '../request.js';
import { pagesOf, type Snapshot, withVisit, withWarnings } from '../snapshot.js';
import { emitWarnings } from '../warn.js';
import { judgeLanding } from './landing.js';
import { warningsOfObjections } from './objections.js';
import { type Precondition, withoutCodingSuffix } from './precondition.js';
import { awaitJob } from './wait.js';

/** A request that is ready to leave, and what is known about it. `submit`, `send` and `update` each make one. */
export interface Delivery {
  request: PreparedRequest;
  position: Position;
  /** The resource that the write was made from, whose cached copies it outdates. */
  carrier: Snapshot | undefined;
  precondition: Precondition | undefined;
  /** The request holds values that only a trusted origin may get. */
  isConfidential: boolean;
}

/** Sends a request, and gives what it led to. */
export async function deliver(call: Call, delivery: Delivery, options: WriteOptions): Promise<Snapshot> {
  const { session } = call;
  const { request, position } = delivery;
  const isWrite = !isSafeMethod(request.method);
  try {
    const exchange = toWriteExchange(call, delivery);
    if (options.beforeSend) {
      await announce(call, options.beforeSend, {
        ...request,
        headers: { accept: session.accept, ...exchange.headers },
      });
    }
    emitWarnings(session, { trail: position.trail, request: exchange }, request.warnings);

    if (request.method === 'GET') {
      const { url, warnings } = request;
      return withWarnings(await get(call, position, { url, isConfidential: delivery.isConfidential }), warnings);
    }
    const reply = await transmitGuarded(call, delivery, exchange).finally(() => {
      if (call.ledger?.outcome !== 'not-sent' && isWrite) session.ownChanges.announce();
    });
    const doubts = isWrite ? judgeLanding(call, exchange, reply) : [];
    const answer = toSnapshot(session, position, exchange, reply);
    if (isWrite) doubts.push(...warningsOfObjections(session, exchange, answer));
    emitWarnings(session, answer.visit, doubts);

    const result = await readResult(withCacheMode(forOtherRequests(call), 'revalidate'), exchange, answer, options);
    const listedIn = result.visit.listedIn.concat(delivery.carrier?.visit.listedIn ?? []);
    return withWarnings(withVisit(result, { listedIn }), [...request.warnings, ...doubts]);
  } catch (thrown) {
    const failure = failureAt(position, thrown);
    throw isWrite ? failure : new Failure(failure.error, failure.position, { isRead: true });
  }
}

function toWriteExchange(call: Call, delivery: Delivery): Exchange {
  const { request, position, precondition, isConfidential } = delivery;
  const conditional = precondition ? { ...request, headers: { ...request.headers, ...precondition } } : request;
  const exchange = toExchange(call, position, conditional);
  exchange.isConfidential = isConfidential;
  if (!isSafeMethod(request.method)) exchange.write = { ledger: call.ledger as WriteLedger, ...outdatedBy(delivery) };
  return exchange;
}

/** What a write outdates besides its own URL: its carrier, and every page of the lists that showed either of them. */
function outdatedBy({ request, carrier }: Delivery): Omit<Write, 'ledger'> {
  if (!carrier) return { evicts: [], collections: [request.url] };
  const { document, visit } = carrier;
  const collectionLinks = document.relations.links.filter(({ rel }) => rel === 'collection');
  const usable = (hrefs: (string | undefined)[]): string[] =>
    hrefs.map((href) => tryRequestUrl(href)).filter((url) => url !== undefined);
  const linked = usable(collectionLinks.map((link) => document.addressOf(link)));
  return {
    evicts: [visit.reply.url, ...usable([document.self])],
    collections: [request.url, ...pagesOf(visit), ...visit.listedIn, ...linked],
  };
}

async function announce(
  { cancellation }: Call,
  beforeSend: NonNullable<WriteOptions['beforeSend']>,
  request: PreparedRequest,
): Promise<void> {
  try {
    await cancellation.race(Promise.resolve(beforeSend(request)));
  } catch (cause) {
    throw cause instanceof RelwayError ? cause : invalidOption('beforeSend', `threw: ${messageOf(cause)}`, cause);
  }
}

/** Sends the exchange. A 412 that may only come from a compressed ETag is tried once more with the server's own tag. */
async function transmitGuarded(call: Call, delivery: Delivery, exchange: Exchange): Promise<Reply> {
  const reply = await transmit(call, delivery.position, exchange);
  if (reply.status !== 412 || exchange.stream || !canRepeatWrite(call)) return reply;
  const precondition = call.headers?.['if-match'] === undefined && withoutCodingSuffix(delivery.precondition);
  if (!precondition) return reply;
  return transmit(call, delivery.position, { ...exchange, headers: { ...exchange.headers, ...precondition } });
}

/** What a write led to: the end of its job, the resource that it created, or else its own answer. */
async function readResult(call: Call, exchange: Exchange, answer: Snapshot, { wait }: WriteOptions): Promise<Snapshot> {
  const { reply } = answer.visit;
  const { url, status, headers } = reply;
  if (wait && (status === 202 || jobOf(answer.document))) return finishJob(call, exchange, answer, wait);
  const isEmpty = answer.document.format === 'empty' || answer.document.node === null;
  if (status === 201 && isEmpty && headers.location) {
    const created = await get(call, answer.visit, { url: locationOf(reply) as string });
    return wait && jobOf(created.document) ? finishJob(call, exchange, created, wait) : created;
  }
  if (!exchange.write) return answer;
  if (status >= 300) {
    const message = `${exchange.method} ${url} gave ${status}, with no Location to follow.`;
    throw new Failure(new RelwayError('INVALID_LINK', message, { url, status }), answer.visit);
  }
  const named = headers['content-location'] ?? (status === 201 ? headers.location : undefined);
  return named ? withVisit(answer, { location: tryRequestUrl(named, url) }) : answer;
}

async function finishJob(call: Call, { write }: Exchange, job: Snapshot, wait: true | WaitOptions): Promise<Snapshot> {
  try {
    return await awaitJob(call, job, wait === true ? {} : wait);
  } finally {
    // Anything read while the job ran is out of date now.
    await write?.evictAgain?.();
    call.session.ownChanges.announce();
  }
}
