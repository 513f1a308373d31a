import type { WrittenLink } from '../../formats/reader.js';
import { WriteLedger } from '../../http/ledger.js';
import { RelwayError } from '../../model/errors.js';
import { readRequestHeaders } from '../../support/checks.js';
import { parseExact, stringifyJson } from '../../support/json.js';
import { originOf } from '../../support/url.js';
import { isRecord, NONE, type Values } from '../../support/values.js';
import type { Call } from '../call.js';
import { type Position, runAt } from '../failure.js';
import { toExchange, toSnapshot, transmit } from '../request.js';
import type { Snapshot } from '../snapshot.js';

/** A link to a further page of a search, which has to be sent as a POST (STAC API, "Pagination"). */
export function isPostLink({ attributes: { method } }: WrittenLink): boolean {
  return typeof method === 'string' && method.toUpperCase() === 'POST';
}

/** Reads the page that a POST link on `page` leads to. */
export async function postLink(
  call: Call,
  position: Position,
  { url, link, page }: { url: string; link: WrittenLink; page: Snapshot },
): Promise<Snapshot> {
  const request = runAt(position, () => {
    if (!call.session.isTrusted(url)) {
      const message = `The link "${link.rel}" asks for a POST to ${originOf(url)}, which is not trusted.`;
      const advice = 'If that is right, add it to "trustedOrigins".';
      throw new RelwayError('INVALID_LINK', message, { url, remedy: 'trustedOrigins', advice });
    }
    const { body, merge, headers } = link.attributes;
    const sent = merge === true ? { ...bodyThatGave(page), ...(isRecord(body) ? body : {}) } : (body ?? {});
    const own = isRecord(headers) ? readRequestHeaders(headers) : {};
    return { method: 'POST', url, headers: { 'content-type': 'application/json', ...own }, body: stringifyJson(sent) };
  });
  const exchange = toExchange(call, position, request);
  // The server calls it a page, but a POST that may have arrived is still not repeated.
  exchange.write = { ledger: new WriteLedger(), evicts: NONE, collections: NONE };
  exchange.pageOf = page.visit.pageOf ?? page.visit.reply.url;
  return toSnapshot(call.session, position, exchange, await transmit(call, position, exchange));
}

function bodyThatGave({ visit: { sent, reply } }: Snapshot): Values {
  if (sent.body === undefined) return {};
  try {
    const body = parseExact(sent.body as string);
    if (isRecord(body)) return body;
  } catch {
    // The error below names the cause.
  }
  const message = `The next page of ${reply.url} needs the search's own body, which was no JSON object.`;
  throw new RelwayError('INVALID_LINK', message, { url: reply.url });
}
