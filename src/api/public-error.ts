import type { WriteLedger } from '../http/ledger.js';
import { type Outcome, RelwayError } from '../model/errors.js';
import { type Failure, failureAt, START } from '../navigation/failure.js';
import type { Session } from '../navigation/session.js';
import { messageOf, printable } from '../support/printable.js';

/** What is known about the call that failed. */
export interface FailedCall {
  /** On a write: its attempts. */
  ledger?: WriteLedger | undefined;
  /** An error made when the call began, whose stack has the caller's line even if nobody awaits the call. */
  callSite?: Error | undefined;
}

/**
 * The error that a caller sees: a copy of the engine's, with the trail, the outcome and the caller's stack, and with no
 * secrets. It is a copy because one error may fail several callers who shared a request.
 */
export function toPublicError(
  { telemetry }: Session,
  thrown: unknown,
  { ledger, callSite }: FailedCall = {},
): RelwayError {
  const failure = failureAt(START, thrown);
  const { trail } = failure.position;
  const error = asRelwayError(failure.error);
  const { secrets } = telemetry;
  const outcome = failure.isRead ? undefined : ledger?.outcome;

  const path = trail.map(({ rel, action }) => rel ?? `${action}()`).join(' > ');
  const remark = remarkOn(failure, outcome);
  const message = secrets.redact(`${error.message}${remark}${path && ` (at ${printable(path)})`}`);
  const cause = withoutSecrets(error.cause, secrets.redact);
  const copy: RelwayError = Object.setPrototypeOf(
    new Error(message, cause === undefined ? undefined : { cause }),
    Object.getPrototypeOf(error),
  );
  Object.assign(
    copy,
    secrets.redactAll({ ...error }),
    { trail: trail.map((step) => ({ ...step })) },
    outcome && { outcome },
  );
  Object.defineProperty(copy, 'summary', { value: secrets.redact(error.summary + remark) });
  const resource = Object.getOwnPropertyDescriptor(error, 'resource');
  if (resource) Object.defineProperty(copy, 'resource', resource);
  copy.stack = [`${error.name}: ${message}`, ...framesOf(callSite ?? copy)].join('\n');
  return copy;
}

/** Whatever else the engine throws comes from the caller's own objects, such as a getter or a `toJSON`. */
function asRelwayError(thrown: unknown): RelwayError {
  if (thrown instanceof RelwayError) return thrown;
  return new RelwayError('INVALID_OPTION', `An argument could not be used: ${messageOf(thrown)}`, { cause: thrown });
}

function remarkOn(failure: Failure, outcome: Outcome | undefined): string {
  const mayBeOwnDoing = outcome === 'unknown' && failure.hasStatus(404, 409, 410, 412);
  return mayBeOwnDoing ? ' An earlier attempt may have been applied, and may be the cause.' : '';
}

/** V8 starts a stack with the error's message, which has no line break here. Other engines give only the frames. */
function framesOf({ stack = '' }: Error): string[] {
  return stack.split('\n').filter((line, i) => i > 0 || !/^\w*Error\b/.test(line));
}

/** A cause is printed along with its error, so one that repeats a secret is replaced by its cleaned message. */
function withoutSecrets(cause: unknown, redact: (text: string) => string): unknown {
  const messages: string[] = [];
  for (let inner = cause; inner && messages.length < 5; inner = (inner as Error).cause) messages.push(messageOf(inner));
  const text = messages.join(': ');
  return redact(text) === text ? cause : new Error(redact(text));
}
