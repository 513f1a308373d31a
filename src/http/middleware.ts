import { invalidOption, RelwayError, type TrailStep } from '../model/errors.js';
import type { HttpRequest, HttpResponse } from '../model/message.js';
import { readHeaders } from '../support/checks.js';
import { TOKEN } from '../support/http-syntax.js';
import { messageOf } from '../support/printable.js';
import type { Secrets } from '../support/secrets.js';
import { requestUrl } from '../support/url.js';
import type { Exchange, Layer, Reply, Send } from './exchange.js';
import { outcomeOf } from './ledger.js';

/** One attempt, as middleware sees it: credentials are on it already. */
export interface MiddlewareRequest extends HttpRequest {
  /** The id that events carry. */
  readonly id: number;
  /** Counts from 1. */
  readonly attempt: number;
  /** The rels followed and the action submitted on the way to this request. */
  readonly trail: readonly TrailStep[];
  /** The URL is in `trustedOrigins`. Check it before adding a secret: links and redirects can lead anywhere. */
  readonly trusted: boolean;
  /** Hides the tokens and passwords that the client knows of. */
  redact(text: string): string;
}

/** Runs around each attempt. It may change the request, change the response, or answer without calling `next`. */
export type Middleware = (
  request: MiddlewareRequest,
  next: (request: HttpRequest) => Promise<HttpResponse>,
) => HttpResponse | Promise<HttpResponse>;

export function middleware(handle: Middleware, secrets: Secrets): Layer {
  return (next) => async (exchange) => {
    const { id, attempt, trail, trusted, method, url, body } = exchange;
    let inner: Reply | undefined;
    let hasForwarded = false;
    let changed: string[] = [];

    const forward = async (passed: HttpRequest = request): Promise<HttpResponse> => {
      const headers = readHeaders(passed.headers, 'middleware.headers');
      if (!TOKEN.test(passed.method)) throw invalidOption('middleware', 'passed on a request with no valid method');
      changed = Object.keys(headers).filter((name) => headers[name] !== exchange.headers[name]);
      secrets.addHeaders(headers);
      const target = passed.url === url ? url : requestUrl(passed.url, url);
      hasForwarded = true;
      inner = await withOutcome(next, {
        ...exchange,
        method: passed.method.toUpperCase(),
        url: target,
        headers,
        body: passed.body,
      });
      if (inner.url === target) inner.url = url;
      return { status: inner.status, headers: inner.headers, body: inner.body };
    };
    const request = {
      id,
      attempt,
      trail: trail.map((step) => ({ ...step })),
      trusted,
      method,
      url,
      body,
      headers: { ...exchange.headers },
      redact: secrets.redact,
    };

    let response: HttpResponse;
    try {
      response = await handle(request, forward);
    } catch (cause) {
      // Middleware that sends by itself is the only one who knows what became of a write.
      if (!hasForwarded && cause instanceof RelwayError && cause.outcome) exchange.write?.ledger.told(cause.outcome);
      throw cause instanceof RelwayError ? cause : invalidOption('middleware', `threw: ${messageOf(cause)}`, cause);
    }
    if (!Number.isInteger(response?.status) || !(response.body instanceof Uint8Array)) {
      throw invalidOption('middleware', 'must return what next() gave, or { status, headers, body: Uint8Array }');
    }
    if (!inner) exchange.write?.ledger.told(outcomeOf(response.status));
    const headers =
      response.headers === inner?.headers
        ? response.headers
        : readHeaders(response.headers ?? {}, 'middleware.headers');
    const middlewareHeaders = [...changed, ...(inner?.middlewareHeaders ?? [])];
    return { url, ...inner, status: response.status, headers, body: response.body, memo: {}, middlewareHeaders };
  };
}

/** Lets middleware see what became of a write whose attempt failed. */
async function withOutcome(next: Send, exchange: Exchange): Promise<Reply> {
  const ledger = exchange.write?.ledger;
  const sentBefore = ledger?.sent;
  try {
    return await next(exchange);
  } catch (error) {
    if (!ledger || !(error instanceof RelwayError)) throw error;
    const outcome = ledger.sent === sentBefore ? 'not-sent' : ledger.outcome;
    throw new RelwayError(error.code, error.message, { ...error, cause: error.cause, outcome });
  }
}
