import { NONE } from '../support/values.js';
import type { Exchange, Layer, Reply } from './exchange.js';
import type { Telemetry } from './telemetry.js';

/** Reports each attempt and its timings. */
export function observe(telemetry: Telemetry): Layer {
  return (next) => async (exchange) => {
    const { id, method, url, trail, attempt, guess } = exchange;
    const mark = guess && ({ isGuess: true } as const);
    telemetry.emit('request', { id, method, url, trail, attempt, ...mark });
    const start = performance.now();
    const reply = await next(exchange);
    const end = performance.now();
    telemetry.counters.addLatency(end - start);

    let parse = 0;
    if (telemetry.hasListeners('response') && !reply.stream) {
      exchange.parse?.(reply);
      parse = performance.now() - end;
    }
    const { status, body, headersAt = end } = reply;
    const timings = { wait: headersAt - start, download: end - headersAt, parse, total: end - start + parse };
    telemetry.emit('response', { id, method, url, trail, attempt, status, bytes: body.length, timings, ...mark });
    // What a guess found concerns the caller only once a walk uses it.
    if (guess) guess.needed.then(() => emitWarnings(telemetry, exchange, reply));
    else emitWarnings(telemetry, exchange, reply);
    return reply;
  };
}

function emitWarnings(telemetry: Telemetry, exchange: Exchange, { headers, warnings }: Reply): void {
  const { id, method, url, trail } = exchange;
  for (const warning of warnings ?? NONE) telemetry.warn(warning, { id, method, url, trail });
  if (headers.deprecation ?? headers.sunset) telemetry.deprecated(exchange, headers.deprecation, headers.sunset);
}
