import { originOf } from '../support/url.js';
import { type Cancellation, startTimer, type Timer } from './cancellation.js';
import type { Layer } from './exchange.js';
import { retryAfterOf, spentQuotaResetOf } from './retry-after.js';

/**
 * How fast requests go to each origin.
 *
 * @example
 * ```ts
 * import { createClient } from 'relway';
 *
 * const shop = createClient('https://shop.example/', { rateLimit: { perSecond: 5 } });
 * ```
 */
export interface RateLimitOptions {
  /** Attempts per second, evenly spaced. It may be a fraction: 0.5 is one attempt every two seconds. */
  perSecond: number;
}

// A longer pause would look like a hang. The request goes out instead, and the server's refusal says how long to wait.
const MAX_PAUSE = 30_000;
const MIN_QUEUES_TO_SWEEP = 100;

/** Spaces the attempts to each origin, and pauses an origin that says that its quota is spent. */
export function rateLimit({ perSecond }: RateLimitOptions): Layer {
  const queues = new Map<string, Queue>();
  let sweepAt = MIN_QUEUES_TO_SWEEP;

  function queueOf(url: string): Queue {
    const origin = originOf(url);
    const known = queues.get(origin);
    if (known) return known;
    if (queues.size >= sweepAt) {
      for (const [key, queue] of queues) if (queue.isIdle) queues.delete(key);
      sweepAt = Math.max(MIN_QUEUES_TO_SWEEP, queues.size * 2);
    }
    const queue = new Queue(1000 / perSecond);
    queues.set(origin, queue);
    return queue;
  }

  return (next) => async (exchange) => {
    await queueOf(exchange.url).waitForTurn(exchange.cancellation);
    const reply = await next(exchange);
    const pause = reply.status === 429 ? retryAfterOf(reply) : spentQuotaResetOf(reply.headers);
    if (pause !== undefined && pause <= MAX_PAUSE) queueOf(exchange.url).pause(pause);
    return reply;
  };
}

/** The attempts that wait for one origin, in order of arrival. One that is cancelled gives up its turn. */
class Queue {
  readonly #interval: number;
  readonly #waiting = new Set<() => void>();
  #nextAt = 0;
  #timer: Timer | undefined;

  constructor(interval: number) {
    this.#interval = interval;
  }

  get isIdle(): boolean {
    return this.#waiting.size === 0 && this.#nextAt <= performance.now();
  }

  pause(milliseconds: number): void {
    this.#nextAt = Math.max(this.#nextAt, performance.now() + milliseconds);
  }

  waitForTurn(cancellation: Cancellation): Promise<void> {
    return new Promise((resolve, reject) => {
      if (cancellation.reason) throw cancellation.reason;
      const start = (): void => {
        unsubscribe();
        resolve();
      };
      const unsubscribe = cancellation.onCancel((reason) => {
        this.#waiting.delete(start);
        // A timer with nothing to start would keep the process alive.
        if (this.#waiting.size === 0) clearTimeout(this.#timer);
        reject(reason);
      });
      if (this.#waiting.size === 0) this.#nextAt = Math.max(this.#nextAt, performance.now());
      this.#waiting.add(start);
      if (this.#waiting.size === 1) this.#startDue();
    });
  }

  #startDue(): void {
    const now = performance.now();
    // Timers are a millisecond or two late, which high rates must make up for. A longer delay must not cause a burst.
    this.#nextAt = Math.max(this.#nextAt, now - 2);
    for (const start of this.#waiting) {
      if (this.#nextAt > now) {
        this.#timer = startTimer(() => this.#startDue(), Math.ceil(this.#nextAt - now));
        return;
      }
      this.#nextAt += this.#interval;
      this.#waiting.delete(start);
      start();
    }
  }
}
