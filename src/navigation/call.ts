import { onAbort } from '../http/abort-signal.js';
import { Cancellation, startTimer } from '../http/cancellation.js';
import type { Exchange, Reply } from '../http/exchange.js';
import type { WriteLedger } from '../http/ledger.js';
import { withoutOneOffHeaders } from '../http/redirect.js';
import { RelwayError } from '../model/errors.js';
import { readRequestHeaders } from '../support/checks.js';
import type { CallOptions } from './call-options.js';
import type { Position } from './failure.js';
import type { Read } from './read.js';
import type { Session } from './session.js';

/** The settings of one `await`. They never change: a step that needs other settings makes a copy. */
export interface Call {
  readonly session: Session;
  readonly cancellation: Cancellation;
  /** The caller's own signal, for work that outlives the call. */
  readonly signal: AbortSignal | undefined;
  readonly timeout: number;
  readonly headers: Readonly<Record<string, string>> | undefined;
  readonly cacheMode: Exchange['cacheMode'];
  /** The call is far into a long collection, so caching its replies would only push out more useful ones. */
  readonly skipsMemoryCache: boolean;
  /** On a write: the record of its attempts, from which its outcome is known. */
  readonly ledger: WriteLedger | undefined;
  /** With `prefetch`: the GETs that have been sent ahead for this step. */
  readonly guesses: GuessSource | undefined;
}

/** A request and its reply. */
export interface Answer {
  exchange: Exchange;
  reply: Reply;
}

export interface GuessSource {
  /** The answer to a read that was sent ahead, or undefined if an ordinary request is needed. */
  take(call: Call, from: Position, read: Read): Promise<Answer | undefined>;
}

/** Runs one call of a sequence, such as one page of `pages()`. `parent` ends it when the caller leaves the loop. */
export type RunCall = <T>(work: (call: Call) => Promise<T>, parent?: Cancellation) => Promise<T>;

/** A call, and the function that releases its timer and its listeners. */
export interface OpenCall {
  call: Call;
  close(): void;
}

/** Starts a call, which its signal, its deadline, its parent or the closing of the client cancels. */
export function openCall(
  session: Session,
  options: CallOptions | undefined,
  { parent, ledger }: { parent?: Cancellation | undefined; ledger?: WriteLedger | undefined },
): OpenCall {
  const headers = options?.headers === undefined ? undefined : readRequestHeaders(options.headers);
  if (headers) session.telemetry.secrets.addHeaders(headers);
  const cancellation = new Cancellation();
  const timeout = options?.timeout ?? session.timeout;
  const call: Call = {
    session,
    cancellation,
    signal: options?.signal,
    guesses: undefined,
    timeout,
    headers,
    cacheMode: 'default',
    skipsMemoryCache: false,
    ledger,
  };

  const cancel = (reason: RelwayError): void => cancellation.cancel(reason);
  const stops = [session.lifetime.onCancel(cancel)];
  if (parent) stops.push(parent.onCancel(cancel));
  if (options?.signal) stops.push(onAbort(options.signal, cancel));
  const deadline = options?.deadline ?? session.deadline;
  if (deadline !== undefined) stops.push(cancelAfter(call, deadline, 'The call did not end within its deadline'));
  return {
    call,
    close() {
      for (const stop of stops) stop();
    },
  };
}

/** Cancels a call with `TIMEOUT` after a time. Gives the function that stops the timer. */
export function cancelAfter({ cancellation }: Call, milliseconds: number, complaint: string): () => void {
  const expire = (): void => cancellation.cancel(new RelwayError('TIMEOUT', `${complaint} of ${milliseconds} ms.`));
  const timer = startTimer(expire, milliseconds);
  return () => clearTimeout(timer);
}

/** The settings for a request other than the call's main one, which alone gets `If-*`, `Content-*` and `Range`. */
export function forOtherRequests(call: Call): Call {
  return call.headers ? { ...call, headers: withoutOneOffHeaders(call.headers) } : call;
}

/** The settings for a hop of a walk, whose main request is its last. */
export function callForHop(call: Call, stepsLeft: number): Call {
  return stepsLeft === 0 ? call : forOtherRequests(call);
}

export function withHeaders(call: Call, headers: Record<string, string>): Call {
  return { ...call, headers: { ...call.headers, ...headers } };
}

export function withCacheMode(call: Call, cacheMode: Call['cacheMode']): Call {
  return { ...call, cacheMode };
}
