import { Cancellation } from './cancellation.js';
import type { Layer, Reply } from './exchange.js';
import type { Telemetry } from './telemetry.js';

interface Flight {
  reply: Promise<Reply>;
  cancellation: Cancellation;
  callers: number;
}

/** Lets identical concurrent GETs share one request, which ends only when its last caller has left. */
export function share(telemetry: Telemetry): Layer {
  const flights = new Map<string, Flight>();

  return (next) => (exchange) => {
    if (exchange.method !== 'GET') {
      // A read that began before a write ended may be out of date for whoever asks after it.
      return exchange.write ? next(exchange).finally(() => flights.clear()) : next(exchange);
    }
    let key = `${exchange.url} ${exchange.cacheMode} ${exchange.timeout}`;
    for (const name in exchange.headers) key += `\n${name}:${exchange.headers[name]}`;

    let flight = flights.get(key);
    if (flight) telemetry.cache(exchange, 'shared');
    else {
      const cancellation = new Cancellation();
      flight = { reply: next({ ...exchange, cancellation }), cancellation, callers: 0 };
      flights.set(key, flight);
    }
    const joined = flight;
    joined.callers++;
    const land = (): void => {
      if (flights.get(key) === joined) flights.delete(key);
    };
    return new Promise((resolve, reject) => {
      const unsubscribe = exchange.cancellation.onCancel((reason) => {
        reject(reason);
        if (--joined.callers > 0) return;
        land();
        joined.cancellation.cancel(reason);
      });
      const settle =
        <T>(how: (result: T) => void) =>
        (result: T): void => {
          land();
          unsubscribe();
          how(result);
        };
      joined.reply.then(settle(resolve), settle(reject));
    });
  };
}
