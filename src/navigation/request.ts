import { Document } from '../formats/document.js';
import { opaque, readDocument } from '../formats/read.js';
import type { RequestEvent } from '../http/events.js';
import { type Exchange, NO_HEADERS, newExchange, newRequestId, type Reply } from '../http/exchange.js';
import { withoutOneOffHeaders } from '../http/redirect.js';
import type { HttpRequest } from '../model/message.js';
import { Warning } from '../model/warning.js';
import { essenceOf } from '../support/http-syntax.js';
import { NONE } from '../support/values.js';
import type { Call } from './call.js';
import { httpError } from './http-error.js';
import type { Session } from './session.js';
import type { Snapshot } from './snapshot.js';

/** An exchange under the call's settings. Headers about one particular request go only with the call's last. */
export function exchangeFor(call: Call, request: HttpRequest, isLast: boolean): Exchange {
  const { session, headers } = call;
  const exchange = newExchange(request, call.timeout, call.cancellation);
  if (headers) exchange.headers = { ...request.headers, ...(isLast ? headers : withoutOneOffHeaders(headers)) };
  exchange.trail = call.trail;
  exchange.cacheMode = call.cacheMode;
  exchange.isPassing = call.isPassing;
  if (session.telemetry.isHeard('response')) exchange.parse = (reply) => tolerantDocumentOf(session, reply);
  return exchange;
}

export function get(call: Call, url: string, isLast: boolean, accept?: string): Promise<Snapshot> {
  return perform(call, exchangeFor(call, { method: 'GET', url, headers: accept ? { accept } : NO_HEADERS }, isLast));
}

/** What `get` would give, if the cache has it at hand. */
export function recall(call: Call, url: string): Snapshot | undefined {
  if (call.headers || call.cacheMode !== 'default' || call.cancellation.reason) return undefined;
  const read = { id: newRequestId(), method: 'GET', url, trail: call.trail };
  const reply = call.session.recall(read);
  if (!reply) return undefined;
  call.lastRequest = read;
  call.usedCache = true;
  return snapshotOf(call.session, read, reply, documentOf(call.session, reply), true);
}

export async function perform(call: Call, exchange: Exchange): Promise<Snapshot> {
  const { session } = call;
  if (call.cancellation.reason) throw call.cancellation.reason;
  call.lastRequest = exchange;
  const reply = await session.send(exchange);
  // A redirect that the server has since dropped is an earlier hop from the cache, too.
  if (reply.viaCachedRedirect) call.usedCache = true;
  if (reply.status >= 400) {
    // Other requests of the call may have started since.
    call.lastRequest = exchange;
    throw refusal(session, exchange, reply);
  }

  let document: Document;
  try {
    document = documentOf(session, reply);
  } catch (error) {
    // The cache keeps bytes, and so would repeat one broken response for its whole lifetime.
    if (reply.cached && exchange.method === 'GET' && exchange.cacheMode !== 'reload')
      return perform(call, { ...exchange, cacheMode: 'reload' });
    throw error;
  }
  if (reply.cached) call.usedCache = true;
  if (!reply.cached && session.telemetry.isHeard('warning')) {
    const { id, method, url, trail } = exchange;
    for (const warning of document.warnings) session.telemetry.warn(warning, { id, method, url, trail });
  }
  return snapshotOf(session, exchange, reply, document, call.usedCache);
}

export function refusal(session: Session, exchange: Exchange, reply: Reply): Error {
  return httpError(exchange.method, snapshotOf(session, exchange, reply, tolerantDocumentOf(session, reply), false));
}

function snapshotOf(
  session: Session,
  { method, trail }: RequestEvent,
  reply: Reply,
  document: Document,
  usedCache: boolean,
): Snapshot {
  // What a POST answers is not what its URL would give to a GET.
  const location = method === 'POST' && !reply.isResultOfWrite ? undefined : reply.url;
  return {
    document,
    visit: { session, reply, location, trail, usedCache, warnings: warningsOf(reply), plan: undefined },
  };
}

function warningsOf({ cached, url, headers: { deprecation, sunset } }: Reply): readonly Warning[] {
  if (cached !== 'stale' && deprecation === undefined && sunset === undefined) return NONE;
  const warnings = cached === 'stale' ? [new Warning('STALE', `This is a stale copy of ${url} from the cache.`)] : [];
  if (deprecation ?? sunset)
    warnings.push(new Warning('DEPRECATED', `${url} is deprecated${sunset ? `, and ends on ${sunset}` : ''}.`));
  return warnings;
}

function documentOf(session: Session, reply: Reply): Document {
  const { memo } = reply;
  if (!(memo.parsed instanceof Document)) memo.parsed = readDocument(reply, reply.url, session);
  return memo.parsed as Document;
}

/** For error responses, whose status must not be hidden by a broken body. */
function tolerantDocumentOf(session: Session, reply: Reply): Document {
  try {
    return documentOf(session, reply);
  } catch {
    return opaque(essenceOf(reply.headers['content-type']), { url: reply.url });
  }
}
