import type { FillOptions } from '../forms/prepare.js';
import {
  aBoolean,
  aDuration,
  aHeaderValue,
  anObject,
  anything,
  aString,
  type Check,
  must,
  oneOf,
  or,
  shape,
} from '../support/checks.js';
import { STEP_CHECKS } from './step.js';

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

/** What `submit` and `send` both take. */
export interface WriteOptions extends CallOptions {
  /** Sent as `Idempotency-Key`, the same on every attempt, which lets a POST or PATCH be retried. `true` makes one. */
  idempotencyKey?: string | boolean;
  /**
   * Polls a 202's `Location` until the work ends, and gives its result.
   * @defaultValue `false`
   */
  wait?: boolean | WaitOptions;
}

/** The options of `submit`. */
export interface SubmitOptions extends WriteOptions, FillOptions {}

/** A write with no form. */
export interface SendRequest extends WriteOptions {
  method: string;
  /** Text and bytes go as they are. Anything else is encoded as `type`. */
  body?: unknown;
  /** @defaultValue `application/json` for objects and lists, `text/plain` for text */
  type?: string;
}

const CALL = {
  signal: must('an AbortSignal', (value) => typeof (value as AbortSignal)?.addEventListener === 'function'),
  timeout: aDuration,
  deadline: aDuration,
  headers: anything,
};
const aHeaderText: Check = (value, option) => {
  aString(value, option);
  aHeaderValue(value, option);
};
const WRITE = {
  ...CALL,
  idempotencyKey: or(aHeaderText, true, false),
  wait: or(shape({ deadline: aDuration, interval: aDuration }), true, false),
};
const FILL = {
  autofill: anObject,
  params: anObject,
  unknownFields: oneOf('error', 'send', 'drop'),
  validate: aBoolean,
};

export const checkStep = shape(STEP_CHECKS);
export const checkCall = shape(CALL);
export const checkStepAndCall = shape({ ...STEP_CHECKS, ...CALL });
export const checkChoices = shape({ ...CALL, params: anObject });
export const checkFill = shape(FILL);
export const checkSubmit = shape({ ...WRITE, ...FILL });
export const checkSend = shape({ ...WRITE, method: aString, body: anything, type: aHeaderText });

/** A call's options may stand in its step or request, or in an argument of their own. */
export function joined<T extends CallOptions | undefined>(first: T, options: CallOptions | undefined): T {
  return options === undefined ? first : { ...first, ...options };
}
