import { httpError } from '../api/http-error.js';
import { createLinkResolver } from '../formats/link-resolver.js';
import { acceptHeader } from '../formats/read.js';
import { captureValues } from '../forms/input.js';
import type { RiskyMatcher } from '../forms/pattern.js';
import { type Auth, type Scheme, schemeOf } from '../http/auth/scheme.js';
import { basic } from '../http/auth/simple.js';
import { Cancellation } from '../http/cancellation.js';
import type { CookieJar, CookieLayers } from '../http/cookies.js';
import type { Exchange, Reply, Send } from '../http/exchange.js';
import { rewriteLocations } from '../http/locations.js';
import { logEvents } from '../http/log.js';
import { createPipeline } from '../http/pipeline.js';
import { Telemetry } from '../http/telemetry.js';
import { invalidOption } from '../model/errors.js';
import { START } from '../navigation/failure.js';
import { Mislabelling } from '../navigation/mislabelling.js';
import { OwnChanges } from '../navigation/own-changes.js';
import { RouteMemory } from '../navigation/prefetch/route-memory.js';
import { tolerantSnapshot } from '../navigation/request.js';
import { Root, type RootLocation } from '../navigation/root.js';
import type { Limits, Session } from '../navigation/session.js';
import { readRequestHeaders } from '../support/checks.js';
import { looksSecret } from '../support/secrets.js';
import { originOf, parseUrl } from '../support/url.js';
import { withoutUndefined } from '../support/values.js';
import { type ClientOptions, checkOptions } from './options.js';

/** What differs between Node and a browser. */
export interface Platform {
  inBrowser: boolean;
  transport(options: ClientOptions, maxBytes: number): Send;
  matchRisky: RiskyMatcher;
  /** The layers for the `cookies` option. A browser has none, as it keeps cookies itself and hides them from scripts. */
  cookies?(jar: CookieJar | true, telemetry: Telemetry): CookieLayers;
}

const LIMITS: Required<Limits> = {
  bodyBytes: 64 * 1024 * 1024,
  depth: 256,
  redirects: 20,
  pages: 100_000,
  emptyPages: 500,
};

/** Options in, parts wired together. */
export function createSession(location: RootLocation, options: ClientOptions, platform: Platform): Session {
  checkOptions(options);
  const { timeout = 10_000, concurrency = 8, formats = [], encoders = [], middleware = [] } = options;
  const limits = { ...LIMITS, ...withoutUndefined(options.limits ?? {}) };
  const headers = readRequestHeaders(options.headers ?? {});
  const autofill = options.autofill && captureValues(options.autofill, 'autofill');
  const accept = acceptHeader(formats);
  const lifetime = new Cancellation();
  const root = new Root(location, timeout, lifetime);
  const scheme = schemeOf(options.auth ?? authInUrl(location));
  if (scheme && Object.hasOwn(headers, scheme.header))
    throw invalidOption(`headers.${scheme.header}`, 'cannot go with "auth", which sets it');
  const origins = options.trustedOrigins && new Set(options.trustedOrigins.map((url) => new URL(url).origin));
  const isTrusted = (url: string): boolean => (origins ? origins.has(originOf(url)) : originOf(url) === root.origin);

  const telemetry = new Telemetry();
  if (options.prefetch) telemetry.counters.guesses = { sent: 0, used: 0, dropped: 0 };
  learnSecrets(telemetry, scheme, headers, autofill);
  if (options.logger) logEvents(telemetry, options.logger);

  const links = createLinkResolver(options, () => root.url);

  const settings = {
    transport: platform.transport(options, limits.bodyBytes),
    inBrowser: platform.inBrowser,
    telemetry,
    lifetime,
    timeout,
    maxRedirects: limits.redirects,
    scheme,
    retry: layerOptions(options.retry),
    breaker: layerOptions(options.breaker),
    cache: layerOptions(options.cache),
    rateLimit: options.rateLimit,
    prefetch: options.prefetch,
    cookies: cookieLayers(options, headers, platform, telemetry),
    locations: options.rewrite && rewriteLocations(links.location),
    resolveHref: links.link,
    middleware: [middleware].flat(),
    isTrusted,
    accept,
    headers,
    refusal: (request: Exchange, reply: Reply): Error =>
      httpError(session, tolerantSnapshot(session, START, request, reply)),
  };
  const session: Session = {
    ...createPipeline(settings),
    links,
    root,
    telemetry,
    lifetime,
    timeout,
    deadline: options.deadline,
    concurrency,
    limits,
    inBrowser: platform.inBrowser,
    hasCache: options.cache !== false,
    accept,
    mislabelling:
      headers.accept === undefined ? new Mislabelling((without) => acceptHeader(formats, { without })) : undefined,
    ownChanges: new OwnChanges(),
    routeMemory: options.prefetch ? new RouteMemory() : undefined,
    httpError: (snapshot) => httpError(session, snapshot),
    formats: [...formats],
    encoders: [...encoders],
    autofill,
    hasCredentials:
      Boolean(scheme ?? options.cookies) || Object.keys(headers).some((name) => !name.startsWith('accept')),
    isTrusted,
    matchRisky: platform.matchRisky,
  };
  return session;
}

function layerOptions<T extends object>(given: T | boolean | undefined): Partial<T> | false {
  return typeof given === 'object' ? given : given !== false && {};
}

function cookieLayers(
  { cookies: given }: ClientOptions,
  headers: Record<string, string>,
  { cookies }: Platform,
  telemetry: Telemetry,
): CookieLayers | undefined {
  if (!given) return undefined;
  if (!cookies) throw invalidOption('cookies', 'works only in Node, as a browser keeps cookies itself');
  if (headers.cookie !== undefined) throw invalidOption('headers.cookie', 'cannot go with "cookies", which sets it');
  return cookies(given, telemetry);
}

/** `https://user:password@host/` means basic auth, as it does to curl. */
function authInUrl(location: RootLocation): Auth | undefined {
  const url = typeof location === 'function' ? undefined : parseUrl(String(location));
  if (!url?.username && !url?.password) return undefined;
  const decoded = (text: string): string =>
    new URLSearchParams(`v=${text.replace(/[+&]/g, encodeURIComponent)}`).get('v') ?? '';
  return basic(decoded(url.username), decoded(url.password));
}

function learnSecrets(
  { secrets }: Telemetry,
  scheme: Scheme | undefined,
  headers: Record<string, string>,
  autofill: Session['autofill'],
): void {
  for (const secret of scheme?.secrets ?? []) secrets.addPermanent(secret);
  secrets.addPermanentHeaders(headers);
  for (const [name, value] of Object.entries(autofill ?? {})) {
    if (typeof value === 'string' && looksSecret(name)) secrets.addPermanent(value);
  }
}
