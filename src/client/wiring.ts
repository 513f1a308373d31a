import { acceptHeader } from '../formats/read.js';
import type { RiskyMatcher } from '../forms/pattern.js';
import { type Auth, type Scheme, schemeOf } from '../http/auth/scheme.js';
import { basic } from '../http/auth/simple.js';
import { Cancellation } from '../http/cancellation.js';
import type { Send } from '../http/exchange.js';
import { logEvents } from '../http/log.js';
import { createPipeline } from '../http/pipeline.js';
import { Telemetry } from '../http/telemetry.js';
import { invalidOption } from '../model/errors.js';
import { refusal } from '../navigation/request.js';
import { Root, type RootLocation } from '../navigation/root.js';
import type { Limits, Session } from '../navigation/session.js';
import { copyInput } from '../navigation/step.js';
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
}

const LIMITS: Limits = { bodyBytes: 64 * 1024 * 1024, depth: 256, redirects: 20, pages: 100_000 };

/** Options in, parts wired together. */
export function createSession(location: RootLocation, options: ClientOptions, platform: Platform): Session {
  checkOptions(options);
  const { timeout = 10_000, concurrency = 8, formats = [], encoders = [], middleware = [] } = options;
  const limits = { ...LIMITS, ...withoutUndefined(options.limits ?? {}) };
  const headers = readRequestHeaders(options.headers ?? {});
  const autofill = copyInput(options.autofill, 'autofill');
  const accept = acceptHeader(formats);
  const lifetime = new Cancellation();
  const root = new Root(location, timeout, lifetime);
  const scheme = schemeOf(options.auth ?? authInUrl(location));
  if (scheme && Object.hasOwn(headers, scheme.header))
    throw invalidOption(`headers.${scheme.header}`, 'cannot go with "auth", which sets it');
  const origins = options.trustedOrigins && new Set(options.trustedOrigins.map((url) => new URL(url).origin));
  const isTrusted = (url: string): boolean => (origins ? origins.has(originOf(url)) : originOf(url) === root.origin);

  const telemetry = new Telemetry();
  learnSecrets(telemetry, scheme, headers, autofill);
  if (options.logger) logEvents(telemetry, options.logger);

  const { send, recall } = createPipeline({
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
    middleware: [middleware].flat(),
    isTrusted,
    accept,
    headers,
    refusal: (request, reply) => refusal(session, request, reply),
  });
  const session: Session = {
    root,
    send,
    recall,
    telemetry,
    lifetime,
    timeout,
    deadline: options.deadline,
    concurrency,
    limits,
    accept,
    formats: [...formats],
    encoders: [...encoders],
    autofill,
    hasCredentials: scheme !== undefined || Object.keys(headers).some((name) => !name.startsWith('accept')),
    isTrusted,
    matchRisky: platform.matchRisky,
  };
  return session;
}

function layerOptions<T extends object>(given: T | boolean | undefined): Partial<T> | false {
  return typeof given === 'object' ? given : given !== false && {};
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
  for (const secret of scheme?.secrets ?? []) secrets.add(secret, true);
  secrets.addHeaders(headers, true);
  for (const [name, value] of Object.entries(autofill ?? {})) {
    if (typeof value === 'string' && looksSecret(name)) secrets.add(value, true);
  }
}
