/**
 * What a client has done since it was made.
 *
 * @example
 * ```ts
 * const { requests, retries, latency } = api.stats();
 * console.log(`${retries} of ${requests} attempts were retries, and 99% took under ${latency.p99} ms`);
 * ```
 */
export interface Stats {
  /** Attempts started. */
  requests: number;
  /** Attempts that got a whole response, of any status. */
  responses: number;
  retries: number;
  heals: number;
  /** Calls that failed. */
  errors: number;
  cache: { hit: number; miss: number; revalidated: number; stale: number; shared: number };
  /** With `prefetch`: the GETs sent before a walk asked for them, and how many were then used or dropped. */
  guesses?: { sent: number; used: number; dropped: number };
  /** Milliseconds from the start of an attempt to the end of its body, over the last 1,024 responses. */
  latency: { p50: number; p90: number; p95: number; p99: number; max: number };
}

const WINDOW = 1024;

export class Counters {
  readonly events = {
    request: 0,
    response: 0,
    retry: 0,
    heal: 0,
    error: 0,
    cache: 0,
    breaker: 0,
    deprecation: 0,
    warning: 0,
  };
  readonly cache: Stats['cache'] = { hit: 0, miss: 0, revalidated: 0, stale: 0, shared: 0 };
  /** Set when `prefetch` is on. */
  guesses: Stats['guesses'];
  readonly #latencies: number[] = [];
  #measured = 0;

  addLatency(milliseconds: number): void {
    this.#latencies[this.#measured++ % WINDOW] = milliseconds;
  }

  snapshot(): Stats {
    const sorted = this.#latencies.toSorted((a, b) => a - b);
    const at = (share: number): number => sorted[Math.ceil(share * sorted.length) - 1] ?? 0;
    const { request, response, retry, heal, error } = this.events;
    return {
      requests: request,
      responses: response,
      retries: retry,
      heals: heal,
      errors: error,
      cache: { ...this.cache },
      ...(this.guesses && { guesses: { ...this.guesses } }),
      latency: { p50: at(0.5), p90: at(0.9), p95: at(0.95), p99: at(0.99), max: at(1) },
    };
  }
}
