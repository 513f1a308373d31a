import { Cancellation, startTimer, stopTimer } from '../http/cancellation.js';
import type { RequestEvent } from '../http/events.js';
import type { Exchange } from '../http/exchange.js';
import type { WriteLedger } from '../http/ledger.js';
import { RelwayError, type TrailStep } from '../model/errors.js';
import { readRequestHeaders } from '../support/checks.js';
import { messageOf, printable } from '../support/printable.js';
import { NONE } from '../support/values.js';
import type { CallOptions } from './call-options.js';
import type { Session } from './session.js';

/** The state of one `await`, across all its requests. */
export interface Call {
  readonly session: Session;
  readonly cancellation: Cancellation;
  timeout: number;
  headers: Record<string, string> | undefined;
  trail: readonly TrailStep[];
  cacheMode: Exchange['cacheMode'];
  isPassing: boolean;
  /** A hop so far came from the cache, so what it said may be out of date. */
  usedCache: boolean;
  /** The root that this walk started from. */
  rootUrl: string | undefined;
  lastRequest: RequestEvent | undefined;
  /** Present while the call is, or may turn out to be, a write. */
  ledger: WriteLedger | undefined;
}

/** Runs work under a call's signal and deadline, and dresses its failure for the caller. */
export async function runCall<T>(
  session: Session,
  options: CallOptions | undefined,
  work: (call: Call) => Promise<T>,
  parent?: Cancellation,
): Promise<T> {
  const cancellation = new Cancellation();
  const call: Call = {
    session,
    cancellation,
    timeout: options?.timeout ?? session.timeout,
    headers: undefined,
    trail: NONE,
    cacheMode: 'default',
    isPassing: false,
    usedCache: false,
    rootUrl: undefined,
    lastRequest: undefined,
    ledger: undefined,
  };
  const cancel = (reason: RelwayError): void => cancellation.cancel(reason);
  const stops = [session.lifetime.onCancel(cancel)];
  try {
    if (parent) stops.push(parent.onCancel(cancel));
    if (typeof options?.signal?.addEventListener === 'function')
      stops.push(cancellationOf(options.signal).onCancel(cancel));
    const deadline = options?.deadline ?? session.deadline;
    if (typeof deadline === 'number') stops.push(endAfter(call, deadline, 'The call did not end within its deadline'));
    return await work(call);
  } catch (error) {
    const failure = dress(error, session, call.trail, call.ledger);
    // Work that the caller walked away from has failed nobody.
    if (!parent?.reason)
      session.telemetry.emit('error', { id: call.lastRequest?.id, trail: failure.trail, error: failure });
    throw failure;
  } finally {
    for (const stop of stops) stop();
  }
}

/** Checks a call's options and takes its headers. It runs inside the call, so that a refused write has an outcome. */
export function begin(
  call: Call,
  options: CallOptions | undefined,
  check?: (options: unknown, name: string) => void,
): void {
  if (options !== undefined) check?.(options, '');
  if (options?.headers !== undefined) {
    call.headers = readRequestHeaders(options.headers);
    call.session.telemetry.secrets.addHeaders(call.headers);
  }
  if (call.cancellation.reason) throw call.cancellation.reason;
}

export function endAfter({ cancellation }: Call, milliseconds: number, complaint: string): () => void {
  const expire = (): void => cancellation.cancel(new RelwayError('TIMEOUT', `${complaint} of ${milliseconds} ms.`));
  const timer = startTimer(expire, milliseconds);
  return () => stopTimer(timer);
}

// One listener for each signal, however many calls share it: Node warns of a leak at the eleventh.
const bySignal = new WeakMap<AbortSignal, Cancellation>();

function cancellationOf(signal: AbortSignal): Cancellation {
  const known = bySignal.get(signal);
  if (known) return known;
  const cancellation = new Cancellation();
  const abort = (): void =>
    cancellation.cancel(new RelwayError('ABORTED', 'The call was aborted by its signal.', { cause: signal.reason }));
  if (signal.aborted) abort();
  else signal.addEventListener('abort', abort, { once: true });
  bySignal.set(signal, cancellation);
  return cancellation;
}

/** Like `runCall`, for work with no I/O. */
export function runSync<T>(session: Session, trail: readonly TrailStep[], work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw dress(error, session, trail, undefined);
  }
}

/** A copy with this call's trail and outcome and with no secrets. The original may have failed other callers too. */
function dress(
  thrown: unknown,
  { telemetry }: Session,
  trail: readonly TrailStep[],
  ledger: WriteLedger | undefined,
): RelwayError {
  // Whatever else is thrown here comes from the caller's own objects, such as a getter or a `toJSON`.
  const error =
    thrown instanceof RelwayError
      ? thrown
      : new RelwayError('INVALID_OPTION', `An argument could not be used: ${messageOf(thrown)}`, { cause: thrown });
  const { secrets } = telemetry;
  const path = trail.map(({ rel, action }) => rel ?? `${action}()`).join(' > ');
  const message = secrets.redact(path ? `${error.message} (at ${printable(path)})` : error.message);
  const copy: RelwayError = Reflect.construct(
    Error,
    [message, { cause: safeCause(error.cause, secrets.redact) }],
    error.constructor,
  );
  Object.assign(
    copy,
    secrets.redactAll({ ...error }),
    { trail: trail.map((step) => ({ ...step })) },
    ledger && { outcome: ledger.outcome },
  );
  copy.stack = `${error.name}: ${message}${copy.stack?.slice(copy.stack.indexOf(message) + message.length)}`;
  Object.defineProperty(copy, 'summary', { value: secrets.redact(error.summary) });
  const resource = Object.getOwnPropertyDescriptor(error, 'resource');
  return resource ? Object.defineProperty(copy, 'resource', resource) : copy;
}

/** A cause is printed along with its error, so one that repeats a secret is replaced by its cleaned message. */
function safeCause(cause: unknown, redact: (text: string) => string): unknown {
  const messages: string[] = [];
  for (let inner = cause; inner && messages.length < 5; inner = (inner as Error).cause) messages.push(messageOf(inner));
  const text = messages.join(': ');
  return redact(text) === text ? cause : new Error(redact(text));
}
