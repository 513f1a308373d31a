import type { Reply } from '../../http/exchange.js';
import { namesLogin } from '../../http/redirect.js';
import { RelwayError } from '../../model/errors.js';
import { Warning } from '../../model/warning.js';
import { essenceOf, HEADER_VALUE, isHtmlType } from '../../support/http-syntax.js';
import type { Call } from '../call.js';
import { Failure, type Position } from '../failure.js';
import { withHealing } from '../heal.js';
import { toGetExchange, toSnapshot, transmit } from '../request.js';
import type { Plan } from '../snapshot.js';
import { emitWarnings } from '../warn.js';
import { findAddress } from './address.js';

/** Walks a plan, and gives the last hop's reply as soon as its headers have come. */
export function openStream(first: Call, plan: Plan): Promise<{ reply: Reply; position: Position }> {
  return withHealing(first, plan, async (call) => {
    const { url, type, position: from } = await findAddress(call, plan);
    const accept = type && HEADER_VALUE.test(type) ? `${type}, */*;q=0.1` : undefined;
    const exchange = toGetExchange(call, from, { url, accept });
    exchange.isStreamed = true;
    const reply = await transmit(call, from, exchange);
    // An error's body is not streamed, and fails as on any other hop.
    if (reply.status >= 400) toSnapshot(call.session, from, exchange, reply);
    const position = { ...from, request: exchange };

    const mediaType = essenceOf(reply.headers['content-type']);
    if (isHtmlType(mediaType) && reply.url !== url && !isHtmlType(essenceOf(type))) {
      const message = `${url} was redirected to the HTML page ${reply.url}, which may be a login page.`;
      if (namesLogin(reply.url)) {
        await reply.stream?.cancel();
        const details = { url: reply.url, mediaType, remedy: 'auth' } as const;
        throw new Failure(new RelwayError('UNSUPPORTED_MEDIA_TYPE', message, details), position);
      }
      emitWarnings(call.session, position, [new Warning('UNEXPECTED_CONTENT', message)]);
    }
    return { reply, position };
  });
}
