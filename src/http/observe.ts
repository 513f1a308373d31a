import { NONE } from '../support/values.js';
import type { ClientEvents } from './events.js';
import type { Exchange, Layer, Reply } from './exchange.js';
import type { Telemetry } from './telemetry.js';

type Timings = ClientEvents['response']['timings'];

/** Reports each attempt and its timings. */
export function observe(telemetry: Telemetry): Layer {
  return (next) => async (exchange) => {
    const { id, method, url, trail, attempt, guess } = exchange;
    const request = { id, method, url, trail, attempt };
    const event = guess ? ({ ...request, isGuess: true } as const) : request;
    telemetry.emit('request', event);
    const start = performance.now();
    const reply = await next(exchange);
    const end = performance.now();
    telemetry.counters.addLatency(end - start);
    if (telemetry.hasListeners('response')) {
      const timings = timingsOf(exchange, reply, { start, end });
      telemetry.emit('response', { ...event, status: reply.status, bytes: reply.body.length, timings });
    } else telemetry.counters.events.response++;

    // What a guess found concerns the caller only once a walk uses it.
    if (guess) guess.needed.then(() => emitWarnings(telemetry, exchange, reply));
    else emitWarnings(telemetry, exchange, reply);
    return reply;
  };
}

/** Parses the reply now, which it would be later anyway, so that the time for that is known too. */
function timingsOf(exchange: Exchange, reply: Reply, { start, end }: { start: number; end: number }): Timings {
  if (!reply.stream) exchange.parse?.(reply);
  const parse = reply.stream ? 0 : performance.now() - end;
  const { headersAt = end } = reply;
  return { wait: headersAt - start, download: end - headersAt, parse, total: end - start + parse };
}

function emitWarnings(telemetry: Telemetry, exchange: Exchange, { headers, warnings }: Reply): void {
  const { id, method, url, trail } = exchange;
  for (const warning of warnings ?? NONE) telemetry.warn(warning, { id, method, url, trail });
  if (headers.deprecation ?? headers.sunset) telemetry.deprecated(exchange, headers.deprecation, headers.sunset);
}
