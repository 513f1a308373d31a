import type { Cancellation } from '../http/cancellation.js';
import { WriteLedger } from '../http/ledger.js';
import type { RelwayError } from '../model/errors.js';
import { type Call, type OpenCall, openCall, withHeaders } from '../navigation/call.js';
import type { CallOptions, WriteOptions } from '../navigation/call-options.js';
import { Failure, failureAt, type Position } from '../navigation/failure.js';
import type { Session } from '../navigation/session.js';
import type { Check } from '../support/checks.js';
import { type FailedCall, toPublicError } from './public-error.js';

/** What a public method knows about the call that it starts. */
export interface CallStart extends FailedCall {
  options: CallOptions | undefined;
  /** Refuses wrong options. */
  check: Check | undefined;
  /** Ends the call when the loop that it serves has ended. */
  parent?: Cancellation | undefined;
}

/** Runs the engine under a call's signal and deadline, and turns its failure into a public error. */
export async function runCall<T>(session: Session, start: CallStart, work: (call: Call) => Promise<T>): Promise<T> {
  let open: OpenCall | undefined;
  try {
    open = startCall(session, start);
    return await work(open.call);
  } catch (thrown) {
    throw reportFailure(session, thrown, start);
  } finally {
    open?.close();
  }
}

/** Like `runCall`, for a write: its error has an outcome, and all its attempts have the same idempotency key. */
export function runWrite<T>(
  session: Session,
  { options, check }: { options: WriteOptions | undefined; check: Check },
  work: (call: Call) => Promise<T>,
): Promise<T> {
  return runCall(session, { options, check, ledger: new WriteLedger(), callSite: new Error() }, (call) => {
    const key = options?.idempotencyKey;
    return work(key ? withHeaders(call, { 'idempotency-key': key === true ? crypto.randomUUID() : key }) : call);
  });
}

/** Like `runCall`, for work with no I/O. */
export function runSync<T>(session: Session, position: Position, work: () => T): T {
  try {
    return work();
  } catch (thrown) {
    throw toPublicError(session, failureAt(position, thrown));
  }
}

/** Checks a call's options and starts it. Whoever calls this must close the call. */
export function startCall(session: Session, start: CallStart): OpenCall {
  if (start.options !== undefined) start.check?.(start.options, '');
  const open = openCall(session, start.options, start);
  const { reason } = open.call.cancellation;
  if (!reason) return open;
  open.close();
  throw reason;
}

/** Makes the public error, and emits it. */
export function reportFailure(session: Session, thrown: unknown, start: CallStart): RelwayError {
  const error = toPublicError(session, thrown, start);
  // No `error` event for a read-ahead that the caller's loop has abandoned.
  if (start.parent?.reason) return error;
  const id = thrown instanceof Failure ? thrown.position.request?.id : undefined;
  session.telemetry.emit('error', { id, trail: error.trail, error });
  return error;
}
