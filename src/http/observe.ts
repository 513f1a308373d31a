import { NONE } from '../support/values.js';
import type { Layer } from './exchange.js';
import type { Telemetry } from './telemetry.js';

/** Reports each attempt and its timings. */
export function observe(telemetry: Telemetry): Layer {
  return (next) => async (exchange) => {
    const { id, method, url, trail, attempt } = exchange;
    telemetry.emit('request', { id, method, url, trail, attempt });
    const start = performance.now();
    const reply = await next(exchange);
    const end = performance.now();
    telemetry.counters.addLatency(end - start);

    let parse = 0;
    if (telemetry.hasListeners('response') && !reply.stream) {
      exchange.parse?.(reply);
      parse = performance.now() - end;
    }
    const { status, headers, body, headersAt = end } = reply;
    const timings = { wait: headersAt - start, download: end - headersAt, parse, total: end - start + parse };
    telemetry.emit('response', { id, method, url, trail, attempt, status, bytes: body.length, timings });
    for (const warning of reply.warnings ?? NONE) telemetry.warn(warning, { id, method, url, trail });
    if (headers.deprecation ?? headers.sunset) telemetry.deprecated(exchange, headers.deprecation, headers.sunset);
    return reply;
  };
}
