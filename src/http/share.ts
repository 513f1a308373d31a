import { append, removeFrom } from '../support/values.js';
import type { Invalidations } from './cache/invalidations.js';
import { Cancellation } from './cancellation.js';
import type { Exchange, Layer, Reply, Send } from './exchange.js';
import type { Identity } from './identity.js';
import type { Telemetry } from './telemetry.js';

/** A request under way, and the number of callers that wait for it. */
interface Flight {
  request: Exchange;
  user: string;
  /** The latest write that had ended when it began. */
  afterWrite: number;
  reply: Promise<Reply>;
  cancellation: Cancellation;
  callers: number;
}

/** Only such a request is cached or shared. */
export function isPlainRead({ method, isStreamed, body, stream }: Exchange): boolean {
  return method === 'GET' && !isStreamed && body === undefined && stream === undefined;
}

/** Lets identical concurrent GETs share one request, which ends only when its last caller has left. */
export function share(identity: Identity, invalidations: Invalidations, telemetry: Telemetry): Layer {
  const flights = new Map<string, Flight[]>();

  function send(next: Send, exchange: Exchange, user: string): Promise<Reply> {
    if (identity.isHidden) return next(exchange);
    // A read that began before a write ended may be out of date for whoever asks after it.
    const afterWrite = invalidations.latest;
    const running = flights
      .get(exchange.url)
      ?.find((one) => one.user === user && one.afterWrite === afterWrite && isSameRead(one.request, exchange));
    if (running) return join(running, exchange, user).then((reply) => reply ?? next(exchange));
    const cancellation = new Cancellation();
    const flight = {
      request: exchange,
      user,
      afterWrite,
      reply: next({ ...exchange, cancellation }),
      cancellation,
      callers: 0,
    };
    append(flights, exchange.url, flight);
    return waitFor(flight, exchange.cancellation);
  }

  /** The flight's reply, or undefined if it turns out that it may be meant for another user. */
  async function join(flight: Flight, exchange: Exchange, user: string): Promise<Reply | undefined> {
    telemetry.cache(exchange, 'shared');
    let unsubscribe: (() => void) | undefined;
    const hidden = new Promise<undefined>((resolve) => {
      unsubscribe = identity.onHidden(() => resolve(undefined));
    });
    const reply = await Promise.race([waitFor(flight, exchange.cancellation), hidden]).finally(unsubscribe);
    if (!reply || identity.mayDependOnMiddleware(reply, exchange)) return undefined;
    const { sentAs = user } = reply;
    return sentAs === user || sentAs === identity.current() ? reply : undefined;
  }

  function waitFor(flight: Flight, caller: Cancellation): Promise<Reply> {
    flight.callers++;
    return new Promise((resolve, reject) => {
      const unsubscribe = caller.onCancel((reason) => {
        reject(reason);
        if (--flight.callers > 0) return;
        close(flight);
        flight.cancellation.cancel(reason);
      });
      const leave = (): void => {
        close(flight);
        unsubscribe();
      };
      flight.reply.then(leave, leave);
      flight.reply.then(resolve, reject);
    });
  }

  /** No later request may join it. */
  function close(flight: Flight): void {
    removeFrom(flights, flight.request.url, flight);
  }

  return (next) => (exchange) => {
    // A guess may be held back or dropped, so no other request may depend on it.
    if (!isPlainRead(exchange) || exchange.guess) return next(exchange);
    const user = identity.of(exchange);
    return typeof user === 'string' ? send(next, exchange, user) : user.then((known) => send(next, exchange, known));
  };
}

function isSameRead(a: Exchange, b: Exchange): boolean {
  if (a.cacheMode !== b.cacheMode || a.timeout !== b.timeout || a.pageOf !== b.pageOf) return false;
  const names = Object.keys(a.headers);
  return names.length === Object.keys(b.headers).length && names.every((name) => a.headers[name] === b.headers[name]);
}
