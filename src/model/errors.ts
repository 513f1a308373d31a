import { printable } from '../support/printable.js';

/** What went wrong, as a stable name to branch on. */
export type ErrorCode =
  | 'LINK_NOT_FOUND'
  | 'AMBIGUOUS_LINK'
  | 'INVALID_LINK'
  | 'ACTION_NOT_FOUND'
  | 'INVALID_FORM'
  | 'UNSUPPORTED_MEDIA_TYPE'
  | 'MALFORMED_DOCUMENT'
  | 'SCHEMA_MISMATCH'
  | 'HTTP_ERROR'
  | 'JOB_FAILED'
  | 'NETWORK_ERROR'
  | 'TIMEOUT'
  | 'ABORTED'
  | 'CIRCUIT_OPEN'
  | 'LIMIT_EXCEEDED'
  | 'INVALID_OPTION'
  | 'NOT_RECORDED';

/** What became of a write that failed. Only `not-sent` and `rejected` are safe to repeat blindly. */
export type Outcome = 'not-sent' | 'rejected' | 'unknown' | 'applied';

/** One step of a walk: a rel that was followed, or an action that was submitted. It holds no values. */
export interface TrailStep {
  readonly rel?: string;
  readonly action?: string;
}

/** What is wrong with one field or property. */
export interface Fault {
  readonly field: string;
  readonly message: string;
}

/** The option or method that would get past an error. A front end words its own advice from it. */
export type Remedy =
  | 'trustedOrigins'
  | 'unknownFields'
  | 'params'
  | 'select'
  | 'formats'
  | 'encoders'
  | 'limits'
  | 'send'
  | 'refresh'
  | 'rewrite'
  | 'auth';

/** The facts that an error can carry besides its code and message. */
export type ErrorDetails = Partial<Omit<RelwayError, 'code' | 'name' | 'message' | 'summary' | 'stack'>> & {
  /** The remedy as a sentence for a programmer. It is added to the message, and left out of `summary`. */
  advice?: string;
};

/**
 * Every failure of relway. Branch on `code`; the other properties are present where they apply.
 *
 * @example
 * ```ts
 * import { RelwayError } from 'relway';
 *
 * await resource.submit('pay').catch((error: unknown) => {
 *   if (error instanceof RelwayError) console.log(error.code, error.outcome);
 * });
 * ```
 */
export class RelwayError extends Error {
  override name = 'RelwayError';
  readonly code: ErrorCode;
  /** The steps from the root up to and including the one that failed. */
  readonly trail: readonly TrailStep[] = [];
  /** What happened: the message without the trail, and without advice that names the library's options. */
  declare readonly summary: string;
  /** What would get past the error, where relway knows. */
  declare readonly remedy?: Remedy;
  /** On an error from a write: whether the server applied it. */
  declare readonly outcome?: Outcome;
  /** The URL concerned, with secrets hidden. */
  declare readonly url?: string;
  /** The HTTP status of the response concerned. */
  declare readonly status?: number;
  /** The media type that could not be read or written. */
  declare readonly mediaType?: string;
  /** `MALFORMED_DOCUMENT`: the offset of the fault in the decoded text. */
  declare readonly position?: number;
  /** The rels or actions that do exist, nearest to the requested one first. */
  declare readonly available?: readonly string[];
  /** `INVALID_FORM` and `SCHEMA_MISMATCH`: every fault found. */
  declare readonly faults?: readonly Fault[];
  /** The option that is wrong, was exceeded or failed, such as `limits.depth`. */
  declare readonly option?: string;
  /** Milliseconds to wait before trying again, from `Retry-After` or an open circuit. */
  declare readonly retryAfter?: number;

  constructor(code: ErrorCode, message: string, { cause, advice, ...details }: ErrorDetails = {}) {
    super(printable(advice ? `${message} ${advice}` : message), cause === undefined ? undefined : { cause });
    // Not enumerable, so that a printed error does not say the same thing twice.
    Object.defineProperty(this, 'summary', { value: printable(message) });
    this.code = code;
    for (const [key, value] of Object.entries(details)) if (value !== undefined) Object.assign(this, { [key]: value });
  }
}

export function invalidOption(option: string, complaint: string, cause?: unknown): RelwayError {
  return new RelwayError('INVALID_OPTION', `The option "${option}" ${complaint}.`, { option, cause });
}

export function limitExceeded(limit: string, what: string, url: string): RelwayError {
  const option = `limits.${limit}`;
  const advice = `If that is expected, raise ${option}.`;
  return new RelwayError('LIMIT_EXCEEDED', `${what} at ${url}.`, { option, url, remedy: 'limits', advice });
}

export function hasCode(error: unknown, ...codes: ErrorCode[]): error is RelwayError {
  return error instanceof RelwayError && codes.includes(error.code);
}

/** The server gave no answer, as opposed to a bad one. */
export function isUnreachable(error: unknown): error is RelwayError {
  return hasCode(error, 'NETWORK_ERROR', 'TIMEOUT', 'CIRCUIT_OPEN');
}
