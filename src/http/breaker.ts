import { hasCode, RelwayError } from '../model/errors.js';
import { Lru } from '../support/lru.js';
import { originOf } from '../support/url.js';
import type { ClientEvents } from './events.js';
import type { Exchange, Layer } from './exchange.js';
import type { Telemetry } from './telemetry.js';

/**
 * When requests to a failing origin or URL are held back.
 *
 * @example
 * ```ts
 * import { createClient } from 'relway';
 *
 * const shop = createClient('https://shop.example/', { breaker: { threshold: 10, cooldown: 30_000 } });
 * ```
 */
export interface BreakerOptions {
  /**
   * Failed attempts in a row that open a circuit. Network errors and timeouts count against the origin. A 5xx counts
   * against its URL, and once for each URL against the origin.
   * @defaultValue 5
   */
  threshold?: number;
  /**
   * Milliseconds until one probe is let through.
   * @defaultValue 10000
   */
  cooldown?: number;
}

const MAX_CIRCUITS = 1000;

type Scope = ClientEvents['breaker']['scope'];
type Result = 'success' | 'server-error' | 'no-answer';

class Circuit {
  readonly scope: Scope;
  failures = 0;
  /** Undefined while the circuit is closed. */
  openUntil: number | undefined;
  isProbing = false;
  /** The number of the latest attempt that succeeded. */
  lastSuccess = 0;
  /** On an origin's circuit: the circuits of its URLs that gave a 5xx since its last success. */
  readonly failingUrls = new Map<string, Circuit>();

  constructor(scope: Scope) {
    this.scope = scope;
  }
}

/** Fails at once for an origin, or for a single URL, that keeps failing. */
export function breaker({ threshold = 5, cooldown = 10_000 }: BreakerOptions, telemetry: Telemetry): Layer {
  const origins = new Lru<Circuit>(MAX_CIRCUITS);
  const openUrls = new Lru<Circuit>(MAX_CIRCUITS);
  let attempts = 0;

  function announce({ id, method, url, trail }: Exchange, { scope }: Circuit, state: ClientEvents['breaker']['state']) {
    telemetry.emit('breaker', { id, method, url, trail, origin: originOf(url), scope, state });
  }

  function open(exchange: Exchange, circuit: Circuit): void {
    circuit.openUntil = Date.now() + cooldown;
    announce(exchange, circuit, 'open');
  }

  /** Throws if a circuit is open. Otherwise the attempt is the probe of each, as their cooldowns have ended. */
  function admit(exchange: Exchange, circuits: Circuit[]): void {
    for (const circuit of circuits) {
      const retryAfter = Math.max(0, (circuit.openUntil ?? 0) - Date.now());
      if (retryAfter > 0 || circuit.isProbing || isUnneededGuess(exchange))
        throw circuitOpen(exchange, circuit, retryAfter);
    }
    for (const circuit of circuits) {
      circuit.isProbing = true;
      announce(exchange, circuit, 'half-open');
    }
  }

  function recordProbe(exchange: Exchange, circuit: Circuit, result: Result): void {
    if (result !== 'success') {
      open(exchange, circuit);
      return;
    }
    circuit.openUntil = undefined;
    if (circuit.scope === 'url') openUrls.delete(exchange.url);
    announce(exchange, circuit, 'closed');
  }

  function record(exchange: Exchange, origin: Circuit, attempt: number, result: Result): void {
    // An attempt that began before the circuit opened does not count.
    if (origin.openUntil !== undefined) return;
    if (result === 'success') {
      origin.failures = 0;
      origin.lastSuccess = Math.max(origin.lastSuccess, attempt);
      if (origin.failingUrls.size > 0) origin.failingUrls.clear();
      return;
    }
    // Timeouts end late and together. If a later attempt has succeeded meanwhile, they are no run of failures.
    if (attempt < origin.lastSuccess) return;
    if (result === 'no-answer' || recordServerError(exchange, origin)) origin.failures++;
    const isOneUrl = result === 'server-error' && origin.failures === 1;
    if (origin.failures >= threshold && !isOneUrl) open(exchange, origin);
  }

  /** Counts a 5xx against its URL, and says whether it is the first from that URL. */
  function recordServerError(exchange: Exchange, { failingUrls }: Circuit): boolean {
    const { url } = exchange;
    if (openUrls.get(url)) return false;
    const circuit = failingUrls.get(url) ?? new Circuit('url');
    failingUrls.set(url, circuit);
    if (++circuit.failures >= threshold) open(exchange, openUrls.set(url, circuit));
    return circuit.failures === 1;
  }

  return (next) => async (exchange) => {
    const key = originOf(exchange.url);
    const origin = origins.get(key) ?? origins.set(key, new Circuit('origin'));
    const attempt = ++attempts;
    const probed = [origin, openUrls.get(exchange.url)].filter(isOpen);
    admit(exchange, probed);

    let result: Result | undefined;
    try {
      const reply = await next(exchange);
      result = reply.status >= 500 ? 'server-error' : 'success';
      return reply;
    } catch (error) {
      if (isServersFault(exchange, error)) result = 'no-answer';
      throw error;
    } finally {
      for (const circuit of probed) {
        circuit.isProbing = false;
        if (result) recordProbe(exchange, circuit, result);
      }
      if (result && !isUnneededGuess(exchange)) record(exchange, origin, attempt, result);
    }
  };
}

/** A guess that no walk has asked for is never a probe, and its result does not count. */
function isUnneededGuess({ guess }: Exchange): boolean {
  return guess !== undefined && !guess.isNeeded;
}

function isOpen(circuit: Circuit | undefined): circuit is Circuit {
  return circuit?.openUntil !== undefined;
}

/** A deadline that ends an attempt counts like its timeout. The caller's own abort is `ABORTED`, and does not. */
function isServersFault({ isBackground }: Exchange, error: unknown): boolean {
  return hasCode(error, 'NETWORK_ERROR', 'TIMEOUT') && !isBackground;
}

function circuitOpen({ method, url }: Exchange, { scope, failures }: Circuit, retryAfter: number): RelwayError {
  const subject = scope === 'origin' ? originOf(url) : 'This URL';
  const message = `${subject} failed ${failures} times in a row, so ${method} ${url} was not sent. Try again in ${retryAfter} ms.`;
  return new RelwayError('CIRCUIT_OPEN', message, { url, retryAfter });
}
