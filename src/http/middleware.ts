import { hasCode, invalidOption, type Outcome, RelwayError, type TrailStep } from '../model/errors.js';
import type { HttpRequest, HttpResponse } from '../model/message.js';
import { readHeaders } from '../support/checks.js';
import { TOKEN } from '../support/http-syntax.js';
import { messageOf } from '../support/printable.js';
import type { Secrets } from '../support/secrets.js';
import { requestUrl } from '../support/url.js';
import type { Exchange, Layer, Reply, Send } from './exchange.js';
import type { Identity } from './identity.js';
import { outcomeOf } from './ledger.js';
import { contentToReturn, contentToSend, isUnread } from './middleware-streams.js';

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
  /** It comes from `route.stream()`, so the body of a success is the response's `stream`. */
  readonly isStreamed?: boolean;
  /** Present when `prefetch` sent the request on a guess. It resolves once a walk needs the reply, which may be never. */
  readonly whenNeeded?: Promise<void>;
  /** Hides the tokens and passwords that the client knows of. */
  redact(text: string): string;
}

/**
 * Runs around each attempt. It may change the request, change the response, or answer without calling `next`.
 * A `RelwayError` that it throws stands as it is. Anything else becomes `INVALID_OPTION`.
 *
 * @example
 * ```ts
 * import { createClient, type Middleware } from 'relway';
 *
 * const tagged: Middleware = (request, next) =>
 *   next({ ...request, headers: { ...request.headers, 'x-request-id': String(request.id) } });
 * const shop = createClient('https://shop.example/', { middleware: tagged });
 * ```
 */
export type Middleware = (
  request: MiddlewareRequest,
  next: (request: HttpRequest) => Promise<HttpResponse>,
) => HttpResponse | Promise<HttpResponse>;

export interface MiddlewareContext {
  secrets: Secrets;
  identity: Identity;
}

export function middleware(handle: Middleware, context: MiddlewareContext): Layer {
  return (next) => (exchange) => new MiddlewareRun(exchange, next, context).run(handle);
}

/** One attempt's way through one middleware. */
class MiddlewareRun {
  readonly #exchange: Exchange;
  readonly #next: Send;
  readonly #context: MiddlewareContext;
  readonly #changedHeaders: string[] = [];
  /** What `next` last gave. */
  #inner: Reply | undefined;
  #hasForwarded = false;
  #isHolding = false;
  #hasEnded = false;

  constructor(exchange: Exchange, next: Send, context: MiddlewareContext) {
    this.#exchange = exchange;
    this.#next = next;
    this.#context = context;
  }

  async run(handle: Middleware): Promise<Reply> {
    const { id, attempt, trail, trusted, isStreamed, method, url, headers, body, stream, write, guess } =
      this.#exchange;
    const { redact } = this.#context.secrets;
    const copies = { trail: trail.map((step) => ({ ...step })), headers: { ...headers } };
    const prefetched = guess && { whenNeeded: guess.needed };
    const request = { id, attempt, trusted, isStreamed, method, url, body, stream, redact, ...copies, ...prefetched };

    let response: HttpResponse;
    this.#hold();
    try {
      response = await handle(request, (passed = request) => this.#forward(passed));
    } catch (cause) {
      if (!this.#inner) write?.ledger.told(outcomeOfFailure(cause));
      throw cause instanceof RelwayError ? cause : invalidOption('middleware', `threw: ${messageOf(cause)}`, cause);
    } finally {
      this.#hasEnded = true;
      this.#release();
    }
    const complaint = this.#complaintAbout(response);
    if (!this.#inner) write?.ledger.told(complaint ? 'unknown' : outcomeOf(response.status));
    if (complaint) throw invalidOption('middleware', complaint);
    return this.#toReply(response);
  }

  async #forward(passed: HttpRequest): Promise<HttpResponse> {
    const exchange = this.#exchange;
    if (exchange.cancellation.reason) throw exchange.cancellation.reason;
    const headers = readHeaders(passed.headers, 'middleware.headers');
    if (!TOKEN.test(passed.method)) throw invalidOption('middleware', 'passed on a request with no valid method');
    const url = passed.url === exchange.url ? exchange.url : requestUrl(passed.url, exchange.url);
    const changed = {
      ...exchange,
      method: passed.method.toUpperCase(),
      url,
      headers,
      ...contentToSend(exchange, passed),
    };

    for (const name of Object.keys({ ...exchange.headers, ...headers })) {
      if (headers[name] !== exchange.headers[name]) this.#changedHeaders.push(name);
    }
    this.#context.identity.noteChanges(exchange, this.#changedHeaders, url);
    this.#context.secrets.addHeaders(headers);
    this.#hasForwarded = true;
    this.#release();
    const inner = await withOutcome(this.#next, changed).finally(() => this.#hold());
    if (inner.url === url) inner.url = exchange.url;
    this.#inner = inner;
    const { status, body, stream, setCookies } = inner;
    return { status, headers: inner.headers, body, ...(stream && { stream }), ...(setCookies && { setCookies }) };
  }

  /** Middleware may send a write by itself. While it has control, a timeout therefore leaves the outcome unknown. */
  #hold(): void {
    if (this.#isHolding || this.#hasEnded || this.#exchange.cancellation.reason) return;
    this.#isHolding = true;
    this.#exchange.write?.ledger.sending();
  }

  /** After a timeout the doubt stays, because the caller has been told of it. */
  #release(): void {
    if (!this.#isHolding || this.#exchange.cancellation.reason) return;
    this.#isHolding = false;
    this.#exchange.write?.ledger.neverLeft();
  }

  #complaintAbout(response: HttpResponse | undefined): string | undefined {
    if (!response || !Number.isInteger(response.status) || !(response.body instanceof Uint8Array)) {
      return 'must return what next() gave, or { status, headers, body: Uint8Array }';
    }
    const { stream } = this.#exchange;
    const dropsUpload = stream && !this.#hasForwarded && response.status < 400 && isUnread(stream);
    return dropsUpload ? `answered ${response.status} without reading the upload in request.stream` : undefined;
  }

  #toReply(response: HttpResponse): Reply {
    const inner = this.#inner;
    const isUnchanged = response.headers === inner?.headers;
    const headers = isUnchanged ? response.headers : readHeaders(response.headers ?? {}, 'middleware.headers');
    return {
      url: this.#exchange.url,
      ...inner,
      status: response.status,
      headers,
      ...contentToReturn(this.#exchange, response, inner),
      setCookies: cookiesOf({ ...response, headers }, inner),
      memo: {},
      middlewareHeaders: [...this.#changedHeaders, ...(inner?.middlewareHeaders ?? [])],
    };
  }
}

/** What became of a write that middleware failed on with no answer from `next`. */
function outcomeOfFailure(error: unknown): Outcome {
  if (!(error instanceof RelwayError)) return 'unknown';
  // Any other RelwayError is a deliberate refusal to send.
  return error.outcome ?? (hasCode(error, 'NETWORK_ERROR', 'TIMEOUT') ? 'unknown' : 'not-sent');
}

/** Middleware may have changed either the list of cookies or the joined header. */
function cookiesOf({ headers, setCookies }: HttpResponse, inner: Reply | undefined): Reply['setCookies'] {
  if (setCookies && setCookies !== inner?.setCookies) return setCookies;
  const joined = headers['set-cookie'];
  // A comma begins another cookie only before a `name=`, which the comma in an `Expires` date is not.
  return joined === inner?.headers['set-cookie'] ? inner?.setCookies : joined?.split(/,\s*(?=[^\s;,=]+=)/);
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
    const advice = error.message.slice(error.summary.length).trim();
    throw new RelwayError(error.code, error.summary, { ...error, cause: error.cause, advice, outcome });
  }
}
