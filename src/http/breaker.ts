import { hasCode, RelwayError } from '../model/errors.js';
import { Lru } from '../model/lru.js';
import { originOf } from '../model/url.js';
import type { Exchange, Layer } from './exchange.js';
import type { Telemetry } from './telemetry.js';

/** When an origin is given a rest. */
export interface BreakerOptions {
  /**
   * Failed attempts in a row that open the circuit. A failure is a network error, a timeout or a 5xx.
   * @defaultValue 5
   */
  threshold?: number;
  /**
   * Milliseconds until one probe is let through.
   * @defaultValue 10000
   */
  cooldown?: number;
}

interface Circuit {
  failures: number;
  openUntil: number;
  isProbing: boolean;
}

export function breaker({ threshold = 5, cooldown = 10_000 }: BreakerOptions, telemetry: Telemetry): Layer {
  // Only origins whose last attempt failed are here.
  const circuits = new Lru<Circuit>(1000);

  const announce = ({ id, method, url, trail }: Exchange, state: 'open' | 'half-open' | 'closed'): void =>
    telemetry.emit('breaker', { id, method, url, trail, origin: originOf(url), state });

  /** Throws while the circuit is open. Gives the circuit when this attempt is its probe. */
  function admit(exchange: Exchange, origin: string): Circuit | undefined {
    const circuit = circuits.get(origin);
    if (!circuit || circuit.failures < threshold) return undefined;
    const retryAfter = Math.max(0, circuit.openUntil - Date.now());
    if (retryAfter > 0 || circuit.isProbing) {
      const message = `${origin} failed ${threshold} times in a row, so ${exchange.method} ${exchange.url} was not sent. Try again in ${retryAfter} ms.`;
      throw new RelwayError('CIRCUIT_OPEN', message, { url: exchange.url, retryAfter });
    }
    circuit.isProbing = true;
    announce(exchange, 'half-open');
    return circuit;
  }

  function record(exchange: Exchange, origin: string, hasFailed: boolean, isProbe: boolean): void {
    const known = circuits.get(origin);
    // An attempt that began before the circuit opened has no say.
    if (known && known.failures >= threshold && !isProbe) return;
    if (!hasFailed) {
      if (known) circuits.delete(origin);
      if (isProbe) announce(exchange, 'closed');
      return;
    }
    const circuit = known ?? circuits.set(origin, { failures: 0, openUntil: 0, isProbing: false });
    if (++circuit.failures < threshold) return;
    circuit.openUntil = Date.now() + cooldown;
    announce(exchange, 'open');
  }

  return (next) => async (exchange) => {
    const origin = originOf(exchange.url);
    const probed = admit(exchange, origin);
    try {
      const reply = await next(exchange);
      record(exchange, origin, reply.status >= 500, probed !== undefined);
      return reply;
    } catch (error) {
      const isServersFault =
        hasCode(error, 'NETWORK_ERROR', 'TIMEOUT') && !exchange.cancellation.reason && !exchange.isBackground;
      if (isServersFault) record(exchange, origin, true, probed !== undefined);
      throw error;
    } finally {
      if (probed) probed.isProbing = false;
    }
  };
}
