import { hasCode, RelwayError } from '../model/errors.js';
import { Lru } from '../support/lru.js';
import { originOf } from '../support/url.js';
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
  /** The number of the latest attempt that succeeded. */
  lastGood: number;
}

export function breaker({ threshold = 5, cooldown = 10_000 }: BreakerOptions, telemetry: Telemetry): Layer {
  const circuits = new Lru<Circuit>(1000);
  let attempts = 0;

  const announce = ({ id, method, url, trail }: Exchange, state: 'open' | 'half-open' | 'closed'): void =>
    telemetry.emit('breaker', { id, method, url, trail, origin: originOf(url), state });

  /** Throws while the circuit is open. Says whether this attempt is its probe. */
  function admit(exchange: Exchange, circuit: Circuit): boolean {
    if (circuit.failures < threshold) return false;
    const retryAfter = Math.max(0, circuit.openUntil - Date.now());
    if (retryAfter > 0 || circuit.isProbing) {
      const { method, url } = exchange;
      const message = `${originOf(url)} failed ${threshold} times in a row, so ${method} ${url} was not sent. Try again in ${retryAfter} ms.`;
      throw new RelwayError('CIRCUIT_OPEN', message, { url, retryAfter });
    }
    circuit.isProbing = true;
    announce(exchange, 'half-open');
    return true;
  }

  function record(exchange: Exchange, circuit: Circuit, number: number, isProbe: boolean, hasFailed: boolean): void {
    // An attempt that began before the circuit opened has no say.
    if (circuit.failures >= threshold && !isProbe) return;
    if (!hasFailed) {
      circuit.failures = 0;
      circuit.lastGood = Math.max(circuit.lastGood, number);
      if (isProbe) announce(exchange, 'closed');
      return;
    }
    // Timeouts end late and together, which is no run of failures if a later attempt has succeeded.
    if (number < circuit.lastGood || ++circuit.failures < threshold) return;
    circuit.openUntil = Date.now() + cooldown;
    announce(exchange, 'open');
  }

  return (next) => async (exchange) => {
    const origin = originOf(exchange.url);
    const circuit =
      circuits.get(origin) ?? circuits.set(origin, { failures: 0, openUntil: 0, isProbing: false, lastGood: 0 });
    const isProbe = admit(exchange, circuit);
    const number = ++attempts;
    try {
      const reply = await next(exchange);
      record(exchange, circuit, number, isProbe, reply.status >= 500);
      return reply;
    } catch (error) {
      const isServersFault =
        hasCode(error, 'NETWORK_ERROR', 'TIMEOUT') && !exchange.cancellation.reason && !exchange.isBackground;
      if (isServersFault) record(exchange, circuit, number, isProbe, true);
      throw error;
    } finally {
      if (isProbe) circuit.isProbing = false;
    }
  };
}
