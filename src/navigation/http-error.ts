import { type Problem, readProblem } from '../formats/problem.js';
import { retryAfterOf } from '../http/exchange.js';
import { RelwayError } from '../model/errors.js';
import { originOf } from '../support/url.js';
import { Resource } from './resource.js';
import type { Snapshot } from './snapshot.js';

/** The server answered with an error status. Its code is `HTTP_ERROR`. */
export class HttpError extends RelwayError {
  override name = 'HttpError';
  declare readonly status: number;
  /** What the body says went wrong. */
  readonly problem: Problem;
  /** The error document, whose links and forms can be used. It is not printed with the error. */
  declare readonly resource: Resource;

  constructor(message: string, details: { resource: Resource; problem: Problem; retryAfter?: number | undefined }) {
    const { resource, problem, retryAfter } = details;
    super('HTTP_ERROR', message, { url: resource.url, status: resource.status, retryAfter });
    this.problem = problem;
    Object.defineProperty(this, 'resource', { value: resource });
  }
}

/** 400 or 422: the server refused the input. See `problem.faults`. */
export class BadRequestError extends HttpError {
  override name = 'BadRequestError';
}

/** 401: credentials are missing or were refused. `resource` may carry a login form. */
export class UnauthorizedError extends HttpError {
  override name = 'UnauthorizedError';
}

/** 402: payment is required. */
export class PaymentRequiredError extends HttpError {
  override name = 'PaymentRequiredError';
}

/** 403: the credentials do not allow this. */
export class ForbiddenError extends HttpError {
  override name = 'ForbiddenError';
}

/** 404 or 410, after healing has been tried. */
export class NotFoundError extends HttpError {
  override name = 'NotFoundError';
}

/** 409 or 412: the resource has changed. `refresh()` it and decide again. */
export class ConflictError extends HttpError {
  override name = 'ConflictError';
}

/** 429. `retryAfter` holds the wait, if the server named one. */
export class RateLimitError extends HttpError {
  override name = 'RateLimitError';
}

/** 5xx. For a write, check `outcome` before repeating it. */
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

export function httpError(method: string, snapshot: Snapshot): HttpError {
  const { reply, session } = snapshot.visit;
  const { status, url } = reply;
  const problem = readProblem(snapshot.document, status);
  const retryAfter = retryAfterOf(reply);

  const faults = problem.faults.filter(({ field, message }) => !problem.detail?.includes(`${field} ${message}`));
  const parts = [problem.title, problem.detail, ...faults.map(({ field, message }) => `"${field}": ${message}`)];
  // Secrets go before the cut, which could leave half of one behind.
  const sentences = parts.map((part) => session.telemetry.secrets.redact(part ?? '').replace(/\.$/, ''));
  const said = [...new Set(sentences)].filter(Boolean).join('; ');
  const shown = said.length > 500 ? `${said.slice(0, 500)}…` : said;
  const wasWithheld = (status === 401 || status === 403) && session.hasCredentials && !session.isTrusted(url);
  const message = [
    `${reply.isResultOfWrite ? 'GET' : method} ${url} gave ${status}${shown ? `: ${shown}` : ''}.`,
    wasWithheld && `Credentials were withheld, as ${originOf(url)} is not in "trustedOrigins". Add it if you trust it.`,
    retryAfter !== undefined && `Try again in ${Math.ceil(retryAfter / 1000)} s.`,
  ];
  const Class = BY_STATUS[status] ?? (status >= 500 ? ServerError : HttpError);
  return new Class(message.filter(Boolean).join(' '), { resource: new Resource(snapshot), problem, retryAfter });
}
