import { limitExceeded, RelwayError } from '../model/errors.js';
import { essenceOf, isSafeMethod } from '../support/http-syntax.js';
import { before, originOf, requestUrl } from '../support/url.js';
import type { Exchange, Layer, Reply, Send } from './exchange.js';

const REDIRECTS = new Set([301, 302, 303, 307, 308]);
const ABOUT_ONE_REQUEST = /^(?:content-|if-|range$|idempotency-key$)/;
const LOGIN_PATH = /\/(?:(?:log|sign)[-_]?(?:in|on)|sso|auth|authori[sz]e|authorization|sessions?\/new)(?:[/.;]|$)/i;

export interface RedirectSettings {
  maxRedirects: number;
  isTrusted(url: string): boolean;
}

/** Follows redirects above the other layers, so that trust, credentials and the cache are judged for each hop. */
export function redirect(settings: RedirectSettings): Layer {
  return (next) => async (exchange) => {
    const reply = await next(exchange);
    if (REDIRECTS.has(reply.status)) return new RedirectChain(next, settings, exchange.url).follow(exchange, reply);
    return exchange.write && reply.url !== exchange.url ? afterHiddenRedirect(exchange, reply) : reply;
  };
}

/** The redirects of one request. */
class RedirectChain {
  readonly #next: Send;
  readonly #settings: RedirectSettings;
  readonly #start: string;
  /** The URLs that have answered the write with a 302. It never goes to one of them again. */
  readonly #bouncedFrom = new Set<string>();
  #hops = 0;
  #viaCachedRedirect = false;

  constructor(next: Send, settings: RedirectSettings, start: string) {
    this.#next = next;
    this.#settings = settings;
    this.#start = start;
  }

  /** Gives the reply at the end of the chain that begins with this one. */
  async follow(exchange: Exchange, reply: Reply): Promise<Reply> {
    const url = REDIRECTS.has(reply.status) ? locationOf(reply) : undefined;
    if (url === undefined)
      return { ...reply, viaCachedRedirect: this.#viaCachedRedirect, redirectedBy: exchange.redirectedBy };
    if (this.#hops++ === this.#settings.maxRedirects)
      throw limitExceeded('redirects', `More than ${this.#settings.maxRedirects} redirects start`, this.#start);
    this.#viaCachedRedirect ||= reply.cached !== undefined;

    const moved = { ...exchange, url, redirectedBy: exchange.redirectedBy ?? this.#untrustedSource(exchange.url, url) };
    if (isSafeMethod(exchange.method)) return this.#send(moved);
    if (reply.status === 302) return this.#followFound(exchange, moved);
    // RFC 9110 §15.4.4: a 303 points to the write's result.
    if (reply.status === 303) return this.#readResult(moved, { status: 303, from: exchange.url });
    // A 301 says that the target has moved, not that the write happened: turning it into a GET would lose the write.
    return this.#repeat(moved);
  }

  /** Servers use a 302 for three things: "here is the result", "it has moved" and "log in first" (RFC 9110 §15.4.3). */
  async #followFound(write: Exchange, moved: Exchange): Promise<Reply> {
    const [from, to] = [write.url, moved.url];
    const isPost = write.method === 'POST';
    if (isPost && isSamePathElsewhere(from, to)) throw lostWrite(write, to, 302);
    this.#bouncedFrom.add(from);
    const mayHaveMoved = !isPost && !this.#bouncedFrom.has(to) && !isAtOrAbove(to, from);
    if (mayHaveMoved && isSamePathElsewhere(from, to)) return this.#repeat(moved);

    // The target is read first, so that a write is never sent on to a login page or another page for people.
    const landing = await this.#readResult(moved, { status: 302, from });
    if (!mayHaveMoved || isPage(landing) || (namesLogin(landing.url) && !namesLogin(from))) return landing;
    return this.#repeat(moved);
  }

  async #readResult(moved: Exchange, redirectedWrite: Reply['redirectedWrite']): Promise<Reply> {
    return { ...(await this.#send(asRead(moved))), isResultOfWrite: true, redirectedWrite };
  }

  #repeat(write: Exchange): Promise<Reply> {
    if (!write.stream) return this.#send(write);
    const message = `${write.method} ${this.#start} was redirected to ${write.url}, and its body is a stream, which can be sent only once.`;
    throw new RelwayError('INVALID_LINK', message, { url: write.url, advice: 'Send it to that URL, or as a Blob.' });
  }

  async #send(exchange: Exchange): Promise<Reply> {
    return this.follow(exchange, await this.#next(exchange));
  }

  /** An untrusted origin must not aim the client's credentials (Fetch §4.4), but it may upgrade its own URL to https. */
  #untrustedSource(from: string, to: string): string | undefined {
    const isUpgrade = to === from.replace(/^http:/, 'https:');
    return isUpgrade || this.#settings.isTrusted(from) ? undefined : originOf(from);
  }
}

/** A browser follows redirects unseen, and turns a POST into a GET on 301, 302 and 303 alike. */
function afterHiddenRedirect(write: Exchange, reply: Reply): Reply {
  // A GET gets none of these statuses, so the write itself arrived.
  if (reply.status === 201 || reply.status === 202 || reply.status === 204) return reply;
  if (write.method === 'POST' && reply.status === 200 && isSamePathElsewhere(write.url, reply.url))
    throw lostWrite(write, reply.url, undefined);
  return { ...reply, redirectedWrite: { status: undefined, from: write.url } };
}

/** The error for a POST that met a gateway's redirect, after which a GET would pass the old list off as its result. */
function lostWrite({ method, url, write }: Exchange, to: string, status: number | undefined): RelwayError {
  write?.ledger.overrule('unknown');
  const message = `${method} ${url} was redirected to the same path at ${to}, so it may not have been applied.`;
  const advice = 'If the API has moved there, use that URL as the root, or map its links with "rewrite".';
  return new RelwayError('INVALID_LINK', message, { url: to, status, remedy: 'rewrite', advice });
}

/** The path without a trailing slash. */
function barePathOf(url: string): string {
  return before('?', url).slice(originOf(url).length).replace(/\/$/, '');
}

/** The two differ in scheme, host, port or a trailing slash, and have the same path otherwise. */
function isSamePathElsewhere(from: string, to: string): boolean {
  return before('?', from) !== before('?', to) && barePathOf(from) === barePathOf(to);
}

/** Whether `to` is the resource itself or a collection above it, where a repeated DELETE would do harm. */
function isAtOrAbove(to: string, from: string): boolean {
  return before('?', to) === before('?', from) || barePathOf(from).startsWith(`${barePathOf(to)}/`);
}

function isPage({ status, headers }: Reply): boolean {
  const isShown = status < 400 || status === 401 || status === 403;
  return isShown && /html/.test(essenceOf(headers['content-type']) ?? '');
}

/** Whether a URL has one of the paths where servers usually ask for a login. */
export function namesLogin(url: string): boolean {
  return LOGIN_PATH.test(barePathOf(url));
}

export function locationOf({ headers, url }: Reply, header = 'location'): string | undefined {
  const location = headers[header];
  return location ? requestUrl(escapeHeaderBytes(location), url) : undefined;
}

/** Header bytes arrive as Latin-1, but a server that skips percent-encoding means UTF-8. */
export function escapeHeaderBytes(href: string): string {
  return href.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`);
}

function asRead(write: Exchange): Exchange {
  return {
    ...write,
    method: 'GET',
    headers: withoutOneOffHeaders(write.headers),
    body: undefined,
    stream: undefined,
    write: undefined,
    isConfidential: false,
    cacheMode: 'revalidate',
  };
}

export function withoutOneOffHeaders(headers: Record<string, string>): Record<string, string> {
  return Object.fromEntries(Object.entries(headers).filter(([name]) => !ABOUT_ONE_REQUEST.test(name)));
}
