import { hasCode, RelwayError } from '../model/errors.js';
import type { Exchange, Layer, Reply } from './exchange.js';
import { retryAfterOf } from './retry-after.js';
import type { Telemetry } from './telemetry.js';
import { hasBegunStream } from './upload.js';

/**
 * When and how often a failed attempt is repeated.
 *
 * @example
 * ```ts
 * import { createClient } from 'relway';
 *
 * const shop = createClient('https://shop.example/', { retry: { limit: 4, maxRetryAfter: 60_000 } });
 * ```
 */
export interface RetryOptions {
  /**
   * Attempts after the first.
   * @defaultValue 2
   */
  limit?: number;
  /**
   * The first wait in milliseconds. It doubles each time, and each wait is cut by up to half at random.
   * @defaultValue 200
   */
  delay?: number;
  /**
   * The longest wait that back-off reaches, in milliseconds.
   * @defaultValue 5000
   */
  maxDelay?: number;
  /**
   * The longest wait that a server may ask for, in milliseconds. A longer one fails at once, with `error.retryAfter`.
   * @defaultValue 30000
   */
  maxRetryAfter?: number;
}

const TRANSIENT = new Set([408, 429, 500, 502, 503, 504]);
// RFC 9110 §9.2.2.
const IDEMPOTENT = new Set(['GET', 'HEAD', 'OPTIONS', 'PUT', 'DELETE']);

export function retry(options: RetryOptions, telemetry: Telemetry): Layer {
  const { limit = 2, delay = 200, maxDelay = 5000, maxRetryAfter = 30_000 } = options;

  return (next) => async (first) => {
    let earlier: Reply | RelwayError | undefined;
    for (let exchange = first; ; exchange = { ...first, attempt: exchange.attempt + 1 }) {
      const sentBefore = first.write?.ledger.sent;
      let result: Reply | RelwayError;
      try {
        result = await next(exchange);
        if (!isTransientReply(result)) return result;
      } catch (error) {
        // If this call's own failures opened the circuit, the caller gets the last of them, which names the cause.
        if (earlier && hasCode(error, 'CIRCUIT_OPEN')) return settle(earlier);
        if (!isTransientError(error) || first.cancellation.reason) throw error;
        result = error;
      }

      const { id, method, url, trail, attempt } = exchange;
      const wasSent = !(result instanceof RelwayError) || first.write?.ledger.sent !== sentBefore;
      const asked = (result instanceof RelwayError ? result.retryAfter : retryAfterOf(result)) ?? 0;
      const isSafe = !hasBegunStream(first) && (!wasSent || isIdempotent(first));
      if (!isSafe || attempt > limit || first.isBackground || asked > maxRetryAfter) return settle(result);
      const wait = Math.max(asked, Math.min(maxDelay, delay * 2 ** (attempt - 1)) * (0.5 + Math.random() / 2));
      const reason = result instanceof RelwayError ? result.code : String(result.status);
      telemetry.emit('retry', { id, method, url, trail, attempt, reason, delay: Math.ceil(wait) });
      await first.cancellation.sleep(Math.ceil(wait));
      earlier = result;
    }
  };
}

/** A 403 that says when to come back is a rate limit, as on GitHub. */
function isTransientReply(reply: Reply): boolean {
  return TRANSIENT.has(reply.status) || (reply.status === 403 && retryAfterOf(reply) !== undefined);
}

/** An HTTP error here is a token endpoint's. A user's token function, which may prompt a person, is not repeated. */
function isTransientError(error: unknown): error is RelwayError {
  if (error instanceof RelwayError && error.option === 'auth') return false;
  return (
    hasCode(error, 'NETWORK_ERROR', 'TIMEOUT') || (hasCode(error, 'HTTP_ERROR') && TRANSIENT.has(error.status ?? 0))
  );
}

/** Sending it twice does no more than sending it once. An applied PUT or DELETE is left alone: a repeat could only fail. */
function isIdempotent({ method, headers, write }: Exchange): boolean {
  return Boolean(headers['idempotency-key']) || (IDEMPOTENT.has(method) && write?.ledger.outcome !== 'applied');
}

function settle(result: Reply | RelwayError): Reply {
  if (result instanceof RelwayError) throw result;
  return result;
}
