import { Document } from '../formats/document.js';
import { opaque, readDocument } from '../formats/read.js';
import type { RequestEvent } from '../http/events.js';
import { type Exchange, NO_HEADERS, newExchange, newRequestId, type Reply } from '../http/exchange.js';
import { namesLogin } from '../http/redirect.js';
import type { HttpRequest } from '../model/message.js';
import { Warning } from '../model/warning.js';
import { essenceOf } from '../support/http-syntax.js';
import { originOf } from '../support/url.js';
import { NONE } from '../support/values.js';
import { type Call, withCacheMode } from './call.js';
import { Failure, type Position } from './failure.js';
import { isLoginPage } from './login-page.js';
import type { Read } from './read.js';
import type { Session } from './session.js';
import { type Snapshot, withWarnings } from './snapshot.js';
import { emitWarnings } from './warn.js';

/** What a snapshot keeps of its request. */
type Sent = RequestEvent & Partial<Pick<Exchange, 'body' | 'pageOf'>>;

/** Reads the document at a URL. */
export async function get(call: Call, from: Position, read: Read): Promise<Snapshot> {
  const { session } = call;
  const guessed = call.guesses && (await call.guesses.take(call, from, read));
  const fresh = guessed ? undefined : fromMemory(call, from, read);
  if (fresh) return fresh;
  const exchange = guessed?.exchange ?? toGetExchange(call, from, read);
  const reply = guessed?.reply ?? (await transmit(call, from, exchange));

  // The cache keeps bytes, and so would repeat one broken response for its whole lifetime.
  if (reply.cached && call.cacheMode !== 'reload' && !isReadable(session, reply)) {
    return get(withCacheMode(call, 'reload'), from, read);
  }
  if ((read.accept ?? call.headers?.accept) === undefined && learnsOfMislabelling(session, exchange, reply)) {
    return get(call, from, read);
  }
  const snapshot = toSnapshot(session, from, exchange, reply);
  return reply.url === read.url ? snapshot : warnOfLoginPage(session, read.url, snapshot);
}

/** A read that was redirected to a login page would otherwise pass for a resource with no data. */
function warnOfLoginPage(session: Session, url: string, snapshot: Snapshot): Snapshot {
  const { reply } = snapshot.visit;
  if (namesLogin(url) || !isLoginPage(reply)) return snapshot;
  const warnings = [new Warning('UNEXPECTED_CONTENT', `${url} was redirected to the login page ${reply.url}.`)];
  emitWarnings(session, snapshot.visit, warnings);
  return withWarnings(snapshot, warnings);
}

/**
 * What `get` would give, if a fresh copy is in memory. This short cut past the layers makes a cached walk nearly three
 * times as fast.
 */
function fromMemory(
  { session, headers, cacheMode, cancellation }: Call,
  from: Position,
  read: Read,
): Snapshot | undefined {
  if (headers || cacheMode !== 'default' || cancellation.reason || read.accept || read.pageOf) return undefined;
  if (session.mislabelling?.acceptFor(originOf(read.url))) return undefined;
  const request = { id: newRequestId(), method: 'GET', url: read.url, trail: from.trail };
  const reply = session.recall(request);
  return reply && toSnapshot(session, from, request, reply);
}

export function toGetExchange(
  call: Call,
  from: Position,
  { url, accept, pageOf, isConfidential = false }: Read,
): Exchange {
  const exchange = toExchange(call, from, { method: 'GET', url, headers: accept ? { accept } : NO_HEADERS });
  exchange.pageOf = pageOf;
  exchange.isConfidential = isConfidential;
  return exchange;
}

/** A request under a call's settings, ready for the layers. */
export function toExchange(call: Call, from: Position, request: HttpRequest): Exchange {
  const { session, headers } = call;
  const exchange = newExchange(request, call.timeout, call.cancellation);
  const accept = session.mislabelling?.acceptFor(originOf(request.url));
  if (accept) exchange.headers = { accept, ...exchange.headers };
  if (headers) exchange.headers = { ...exchange.headers, ...headers };
  exchange.trail = from.trail;
  exchange.cacheMode = call.cacheMode;
  exchange.skipsMemoryCache = call.skipsMemoryCache;
  if (session.telemetry.hasListeners('response')) exchange.parse = (reply) => tolerantDocumentOf(session, reply);
  return exchange;
}

/** Sends an exchange through the layers, and gives its reply, of any status. */
export async function transmit({ session, cancellation }: Call, from: Position, exchange: Exchange): Promise<Reply> {
  if (cancellation.reason) throw new Failure(cancellation.reason, from);
  try {
    return await session.send(exchange);
  } catch (error) {
    throw new Failure(error, { ...from, request: exchange });
  }
}

/** The document in a reply. An error status or a broken body is a Failure. */
export function toSnapshot(session: Session, from: Position, exchange: Sent, reply: Reply): Snapshot {
  if (reply.status >= 400) {
    const snapshot = tolerantSnapshot(session, from, exchange, reply);
    throw new Failure(session.httpError(snapshot), snapshot.visit);
  }
  let document: Document;
  try {
    document = documentOf(session, reply);
  } catch (error) {
    throw new Failure(error, { ...from, request: exchange });
  }
  const snapshot = describe(from, exchange, reply, document);
  // Finding a document's warnings means reading all its controls, so it is done only for a listener.
  if (session.telemetry.hasListeners('warning')) emitReplyWarnings(session, snapshot);
  return snapshot;
}

/** A snapshot even of a broken body, which must not hide an error's status. It emits no warnings. */
export function tolerantSnapshot(session: Session, from: Position, exchange: Sent, reply: Reply): Snapshot {
  return describe(from, exchange, reply, tolerantDocumentOf(session, reply));
}

function describe(from: Position, exchange: Sent, reply: Reply, document: Document): Snapshot {
  const { id, method, url, body } = exchange;
  const { trail, rootUrl } = from;
  const sent = reply.isResultOfWrite ? { method: 'GET' } : { method, body };
  // A redirect that the server has since dropped misleads a walk as an old document does.
  const isCached = reply.viaCachedRedirect === true || (reply.cached !== undefined && reply.status < 400);
  return {
    document,
    visit: {
      trail,
      rootUrl,
      usedCache: from.usedCache || isCached,
      request: { id, method, url, trail },
      reply,
      sent,
      // What a POST answers is not what its URL would give to a GET.
      location: sent.method === 'POST' ? undefined : reply.url,
      pageOf: exchange.pageOf,
      listedIn: NONE,
      warnings: reply.warnings ? [...reply.warnings, ...warningsOf(reply)] : warningsOf(reply),
      plan: undefined,
    },
  };
}

function warningsOf({ cached, url, headers: { deprecation, sunset } }: Reply): readonly Warning[] {
  if (cached !== 'stale' && deprecation === undefined && sunset === undefined) return NONE;
  const warnings = cached === 'stale' ? [new Warning('STALE', `This is a stale copy of ${url} from the cache.`)] : [];
  if (deprecation ?? sunset) {
    warnings.push(new Warning('DEPRECATED', `${url} is deprecated${sunset ? `, and ends on ${sunset}` : ''}.`));
  }
  return warnings;
}

const announced = new WeakSet<Document>();

/** A document in the memory cache is announced once, and not again with each hit. */
function emitReplyWarnings(session: Session, { document, visit }: Snapshot): void {
  const isRepeat = visit.reply.cached !== undefined && announced.has(document);
  announced.add(document);
  const own = warningsOf(visit.reply);
  const warnings = isRepeat ? own.filter(({ code }) => code === 'STALE') : [...own, ...document.warnings];
  emitWarnings(session, visit, warnings);
}

/** Whether the body does not fit its label, and asking without that media type may give a better one. */
function learnsOfMislabelling(session: Session, { url, headers }: Exchange, reply: Reply): boolean {
  if (!session.mislabelling || reply.status >= 300 || !tolerantDocumentOf(session, reply).isMislabelled) return false;
  return session.mislabelling.learn(originOf(url), essenceOf(reply.headers['content-type']), headers.accept);
}

function documentOf(session: Session, reply: Reply): Document {
  const { memo } = reply;
  if (!(memo.parsed instanceof Document)) memo.parsed = readDocument(reply, reply.url, session);
  return memo.parsed as Document;
}

function isReadable(session: Session, reply: Reply): boolean {
  tolerantDocumentOf(session, reply);
  return reply.memo.parsed !== undefined;
}

export function tolerantDocumentOf(session: Session, reply: Reply): Document {
  try {
    return documentOf(session, reply);
  } catch {
    return opaque(essenceOf(reply.headers['content-type']), { url: reply.url });
  }
}
