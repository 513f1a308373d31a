import type { FillOptions, PreparedRequest } from '../forms/prepare.js';

/** What each call that does I/O takes. */
export interface CallOptions {
  /** Aborting it ends the call with `ABORTED`. */
  signal?: AbortSignal | undefined;
  /**
   * Milliseconds for one attempt, body included.
   * @defaultValue the client's `timeout`
   */
  timeout?: number | undefined;
  /**
   * Milliseconds for the whole call, waits included. For `pages` and `items`, it bounds each page and each item.
   * @defaultValue the client's `deadline`
   */
  deadline?: number | undefined;
  /** Sent with each request of the call. `If-*`, `Content-*` and `Range` go with the last one alone. */
  headers?: Record<string, string> | Headers | undefined;
}

/** How long to follow work that a 202 announced. */
export interface WaitOptions {
  /**
   * Milliseconds until the call gives up with `TIMEOUT`.
   * @defaultValue 300000
   */
  deadline?: number;
  /**
   * Milliseconds between polls when the server sends no `Retry-After`.
   * @defaultValue from 100, doubling up to 5000
   */
  interval?: number;
}

/** What every write takes. */
export interface WriteOptions extends CallOptions {
  /** Sent as `Idempotency-Key`, the same on every attempt, which lets a POST or PATCH be retried. `true` makes one. */
  idempotencyKey?: string | boolean;
  /**
   * Polls a 202's `Location` until the work ends, and gives its result.
   * @defaultValue `false`
   */
  wait?: boolean | WaitOptions;
  /** Gets the request just before it leaves, to show it or to ask about it. If it throws, nothing is sent. */
  beforeSend?: ((request: PreparedRequest) => void | Promise<void>) | undefined;
}

/** The options of `submit`. */
export interface SubmitOptions extends WriteOptions, FillOptions {
  /**
   * Makes the write fail with a `ConflictError` if the resource that carries the form has changed since it was read.
   * @defaultValue `false`
   */
  ifMatch?: boolean;
}

/** The options of `update`. */
export interface UpdateOptions extends WriteOptions, FillOptions {
  /** The name of the form to write with, where the resource has several. */
  action?: string | undefined;
}

/** The options of `watch`. `timeout` and `deadline` bound each poll. */
export interface WatchOptions extends CallOptions {
  /**
   * Milliseconds between polls.
   * @defaultValue 5000
   */
  interval?: number | undefined;
}

/** A write with no form. */
export interface SendRequest extends WriteOptions {
  method: string;
  /** Text, bytes, a Blob and a stream go as they are. Anything else is encoded as `type`. */
  body?: unknown;
  /** @defaultValue `application/json` for objects and lists, `text/plain` for text */
  type?: string;
}
