import type { Reply } from '../http/exchange.js';
import { relayStream } from '../http/streams.js';
import type { OpenCall } from '../navigation/call.js';
import type { CallOptions } from '../navigation/call-options.js';
import { failureAt } from '../navigation/failure.js';
import { openStream } from '../navigation/reading/stream.js';
import type { Session } from '../navigation/session.js';
import type { Plan } from '../navigation/snapshot.js';
import { HEADER_VALUE, TOKEN } from '../support/http-syntax.js';
import { checkCall } from './checks.js';
import { reportFailure, startCall } from './run.js';

const HAS_NO_BODY = new Set([204, 205, 304]);

/** The last hop of a plan as a standard Response. Its call stays open until the body has been read or cancelled. */
export async function streamResponse(
  session: Session,
  plan: Plan,
  options: CallOptions | undefined,
): Promise<Response> {
  const start = { options, check: checkCall, callSite: new Error() };
  let open: OpenCall | undefined;
  try {
    open = startCall(session, start);
    const { reply, position } = await openStream(open.call, plan);
    const stream =
      reply.stream &&
      relayStream(reply.stream, {
        cancellation: open.call.cancellation,
        onEnd: open.close,
        mapError: (error) => reportFailure(session, failureAt(position, error), start),
      });
    const hasBody = !HAS_NO_BODY.has(reply.status);
    if (!stream) open.close();
    else if (!hasBody) await stream.cancel();

    const headers = toHeaders(reply);
    // The body is decoded, so these two no longer describe it.
    if (headers.has('content-encoding') && !reply.warnings?.length) {
      for (const name of ['content-encoding', 'content-length']) headers.delete(name);
    }
    const body = hasBody ? (stream ?? new Uint8Array(reply.body)) : null;
    return Object.defineProperty(new Response(body, { status: reply.status, headers }), 'url', { value: reply.url });
  } catch (thrown) {
    open?.close();
    throw reportFailure(session, thrown, start);
  }
}

/** A reply's headers, but for those that `Headers` would refuse. */
export function toHeaders({ headers, setCookies }: Reply): Headers {
  const others = Object.entries(headers).filter(([name]) => !setCookies || name !== 'set-cookie');
  const all = [...others, ...(setCookies ?? []).map((cookie): [string, string] => ['set-cookie', cookie])];
  return new Headers(all.filter(([name, value]) => TOKEN.test(name) && HEADER_VALUE.test(value)));
}
