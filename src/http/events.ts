import type { RelwayError, TrailStep } from '../model/errors.js';
import type { WarningCode } from '../model/warning.js';

/** What every event about a request has. Secrets are hidden, and headers and bodies are never included. */
export interface RequestEvent {
  /** Shared by the attempts, redirects and cache events of one request. */
  readonly id: number;
  readonly method: string;
  readonly url: string;
  readonly trail: readonly TrailStep[];
}

/** Where an attempt's time went, in milliseconds. */
export interface Timings {
  /** From the start until the status line. */
  readonly wait: number;
  /** Receiving and decompressing the body. */
  readonly download: number;
  readonly parse: number;
  readonly total: number;
}

/**
 * The events of `client.on`, by name.
 *
 * @example
 * ```ts
 * api.on('retry', ({ url, reason, delay }) => console.log(`${url} gave ${reason}; trying again in ${delay} ms`));
 * ```
 */
export interface ClientEvents {
  /** An attempt starts. */
  request: RequestEvent & {
    readonly attempt: number;
    /** Present when `prefetch` sent the request before a walk asked for it. */
    readonly isGuess?: true;
  };
  /** An attempt got a whole response, of any status, or the headers of a streamed one. */
  response: RequestEvent & {
    readonly attempt: number;
    readonly isGuess?: true;
    readonly status: number;
    readonly bytes: number;
    readonly timings: Timings;
  };
  /** An attempt failed, and another follows in `delay` milliseconds. `reason` is a status or an error code. */
  retry: RequestEvent & { readonly attempt: number; readonly reason: string; readonly delay: number };
  /** How the cache dealt with a GET. `shared` means that it joined an identical request in flight. */
  cache: RequestEvent & { readonly result: 'hit' | 'miss' | 'revalidated' | 'stale' | 'shared' };
  /** A circuit changed state. `scope` says whether it is that of the whole origin, or of `url` alone. */
  breaker: RequestEvent & {
    readonly origin: string;
    readonly scope: 'origin' | 'url';
    readonly state: 'open' | 'half-open' | 'closed';
  };
  /** After the request failed, the route is walked again, the form is read again, or a new root is used. */
  heal: RequestEvent & { readonly kind: 'route' | 'form' | 'root' };
  /** A link or a response says that the URL is going away. Once for each URL. */
  deprecation: RequestEvent & { readonly deprecation: string | undefined; readonly sunset: string | undefined };
  /** Something was tolerated. It has a request's properties when it concerns one. */
  warning: Partial<RequestEvent> & { readonly code: WarningCode; readonly message: string };
  /** A call failed. `id` is its last request's, if it made one. */
  error: { readonly id: number | undefined; readonly trail: readonly TrailStep[]; readonly error: RelwayError };
}

/** Gets each event's properties and then a one-line message, as pino expects. `console` fits too. */
export type Logger = Record<'debug' | 'info' | 'warn' | 'error', (details: object, message: string) => void>;
