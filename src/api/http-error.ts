import { type Problem, readProblem, readReasons } from '../formats/problem.js';
import { retryAfterOf } from '../http/retry-after.js';
import { type ErrorDetails, RelwayError } from '../model/errors.js';
import type { Session } from '../navigation/session.js';
import type { Snapshot } from '../navigation/snapshot.js';
import { decodeText } from '../support/text.js';
import { originOf } from '../support/url.js';
import { Resource } from './resource.js';

/**
 * The server answered with an error status. Its code is `HTTP_ERROR`.
 *
 * @example
 * ```ts
 * import { HttpError } from 'relway';
 *
 * await resource.submit('pay').catch((error: unknown) => {
 *   if (error instanceof HttpError) console.log(error.status, error.problem.detail);
 * });
 * ```
 */
export class HttpError extends RelwayError {
  override name = 'HttpError';
  declare readonly status: number;
  /** What the body says went wrong. */
  readonly problem: Problem;
  /** The error document, whose links and forms can be used. It is not printed with the error. */
  declare readonly resource: Resource;

  constructor(
    message: string,
    details: { resource: Resource; problem: Problem; retryAfter?: number | undefined } & Pick<
      ErrorDetails,
      'remedy' | 'advice'
    >,
  ) {
    const { resource, problem, ...others } = details;
    super('HTTP_ERROR', message, { url: resource.url, status: resource.status, ...others });
    this.problem = problem;
    Object.defineProperty(this, 'resource', { value: resource });
  }
}

/**
 * 400 or 422: the server refused the input. See `problem.faults`.
 *
 * @example
 * ```ts
 * import { BadRequestError } from 'relway';
 *
 * try {
 *   await resource.update({ year: 1965 });
 * } catch (error) {
 *   if (error instanceof BadRequestError) console.log(error.problem.faults);
 * }
 * ```
 */
export class BadRequestError extends HttpError {
  override name = 'BadRequestError';
}

/**
 * 401: credentials are missing or were refused. `resource` may carry a login form.
 *
 * @example
 * ```ts
 * import { UnauthorizedError } from 'relway';
 *
 * try {
 *   await resource.update({ year: 1965 });
 * } catch (error) {
 *   if (error instanceof UnauthorizedError) await error.resource.submit('login', { token });
 * }
 * ```
 */
export class UnauthorizedError extends HttpError {
  override name = 'UnauthorizedError';
}

/**
 * 402: payment is required.
 *
 * @example
 * ```ts
 * import { PaymentRequiredError } from 'relway';
 *
 * try {
 *   await resource.update({ year: 1965 });
 * } catch (error) {
 *   if (error instanceof PaymentRequiredError) console.log(error.problem.detail);
 * }
 * ```
 */
export class PaymentRequiredError extends HttpError {
  override name = 'PaymentRequiredError';
}

/**
 * 403: the credentials do not allow this.
 *
 * @example
 * ```ts
 * import { ForbiddenError } from 'relway';
 *
 * try {
 *   await resource.update({ year: 1965 });
 * } catch (error) {
 *   if (error instanceof ForbiddenError) console.log(error.problem.detail);
 * }
 * ```
 */
export class ForbiddenError extends HttpError {
  override name = 'ForbiddenError';
}

/**
 * 404 or 410, after healing has been tried.
 *
 * @example
 * ```ts
 * import { NotFoundError } from 'relway';
 *
 * try {
 *   await resource.update({ year: 1965 });
 * } catch (error) {
 *   if (error instanceof NotFoundError) console.log(`${error.url} is gone`);
 * }
 * ```
 */
export class NotFoundError extends HttpError {
  override name = 'NotFoundError';
}

/**
 * 409 or 412: the resource has changed. `refresh()` it and decide again.
 *
 * @example
 * ```ts
 * import { ConflictError } from 'relway';
 *
 * try {
 *   await resource.update({ year: 1965 });
 * } catch (error) {
 *   if (error instanceof ConflictError) console.log((await resource.refresh()).data);
 * }
 * ```
 */
export class ConflictError extends HttpError {
  override name = 'ConflictError';
}

/**
 * 429. `retryAfter` holds the wait, if the server named one.
 *
 * @example
 * ```ts
 * import { RateLimitError } from 'relway';
 *
 * try {
 *   await resource.update({ year: 1965 });
 * } catch (error) {
 *   if (error instanceof RateLimitError) console.log(error.retryAfter);
 * }
 * ```
 */
export class RateLimitError extends HttpError {
  override name = 'RateLimitError';
}

/**
 * 5xx. For a write, check `outcome` before repeating it.
 *
 * @example
 * ```ts
 * import { ServerError } from 'relway';
 *
 * try {
 *   await resource.update({ year: 1965 });
 * } catch (error) {
 *   if (error instanceof ServerError) console.log(error.outcome);
 * }
 * ```
 */
export class ServerError extends HttpError {
  override name = 'ServerError';
}

const BY_STATUS: Record<number, typeof HttpError> = {
  400: BadRequestError,
  401: UnauthorizedError,
  402: PaymentRequiredError,
  403: ForbiddenError,
  404: NotFoundError,
  409: ConflictError,
  410: NotFoundError,
  412: ConflictError,
  422: BadRequestError,
  429: RateLimitError,
};

const MAX_QUOTED = 500;

/** The error for a reply with an error status. */
export function httpError(session: Session, snapshot: Snapshot): HttpError {
  const { reply, sent } = snapshot.visit;
  const { status, url } = reply;
  const problem = readProblem(snapshot.document, status, () =>
    session.telemetry.secrets.redact(decodeText(reply.body, reply.headers['content-type'])),
  );
  const retryAfter = retryAfterOf(reply);
  const quoted = quote(session, problem, readReasons(snapshot.document));
  const { withheld, ...remedy } = credentialsOf(session, snapshot);
  const sentences = [
    `${sent.method} ${url} gave ${status}${quoted && `: ${quoted}`}.`,
    withheld,
    status === 412 && 'It has probably changed since it was read, so read it again.',
    retryAfter !== undefined && `Try again in ${Math.ceil(retryAfter / 1000)} s.`,
  ];
  const Class = BY_STATUS[status] ?? (status >= 500 ? ServerError : HttpError);
  const resource = new Resource(session, snapshot);
  return new Class(sentences.filter(Boolean).join(' '), { resource, problem, retryAfter, ...remedy });
}

/** The server's own words, each said once. */
function quote({ telemetry }: Session, { title, detail, faults }: Problem, reasons: string[]): string {
  const unsaid = faults.filter(({ field, message }) => !detail?.includes(`${field} ${message}`));
  const others = reasons.filter((reason) => !detail?.includes(reason));
  const parts = [title, detail, ...unsaid.map(({ field, message }) => `"${field}": ${message}`), ...others];
  // Secrets go before the cut, which could leave half of one behind.
  const sentences = parts.map((part) => telemetry.secrets.redact(part ?? '').replace(/\.$/, ''));
  const text = [...new Set(sentences)].filter(Boolean).join('; ');
  return text.length > MAX_QUOTED ? `${text.slice(0, MAX_QUOTED)}…` : text;
}

/** For a 401 or a 403: whether the client kept its credentials back, and what would help. */
function credentialsOf(
  session: Session,
  { visit }: Snapshot,
): Pick<ErrorDetails, 'remedy' | 'advice'> & { withheld?: string } {
  const { status, url, redirectedBy } = visit.reply;
  if (status !== 401 && status !== 403) return {};
  const reason = redirectedBy ? `the request was redirected by ${redirectedBy}, which` : originOf(url);
  if (!session.hasCredentials || (session.isTrusted(url) && !redirectedBy))
    return status === 401 ? { remedy: 'auth' } : {};
  return {
    withheld: `Credentials were withheld, as ${reason} is not trusted.`,
    remedy: 'trustedOrigins',
    advice: 'If you trust it, add it to "trustedOrigins".',
  };
}
