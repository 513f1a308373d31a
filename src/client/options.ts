import type { Format } from '../formats/custom.js';
import type { LinkBase, Rewrite } from '../formats/link-resolver.js';
import type { Encoder } from '../forms/encode.js';
import { type Auth, schemeOf } from '../http/auth/scheme.js';
import type { BreakerOptions } from '../http/breaker.js';
import type { CacheOptions } from '../http/cache/cache.js';
import type { CookieJar } from '../http/cookies.js';
import type { Logger } from '../http/events.js';
import type { Middleware } from '../http/middleware.js';
import type { RateLimitOptions } from '../http/rate-limit.js';
import type { RetryOptions } from '../http/retry.js';
import type { Fetch } from '../http/transport-fetch.js';
import { invalidOption } from '../model/errors.js';
import type { Limits } from '../navigation/session.js';
import {
  aBoolean,
  aCount,
  aDelay,
  aDuration,
  aFunction,
  aHeaderValue,
  anObject,
  anything,
  aPositiveCount,
  aStore,
  aString,
  type Check,
  listOf,
  must,
  oneOf,
  or,
  shape,
  withMethods,
} from '../support/checks.js';
import { parseUrl } from '../support/url.js';
import { isPlain, type Values } from '../support/values.js';

/** An undici dispatcher of any version, such as an `Agent`, a `ProxyAgent` or a `MockAgent`. */
export interface Dispatcher {
  /** Typed loosely, as the types of two undici versions do not fit each other. */
  dispatch(options: never, handler: never): unknown;
}

/** The options of `createClient`. */
export interface ClientOptions {
  /** Credentials for trusted origins, from `bearer`, `basic`, `apiKey` or `oauth2`. */
  auth?: Auth | undefined;
  /** Sent with each request to a trusted origin. They may override `accept`. */
  headers?: Record<string, string> | Headers | undefined;
  /**
   * Keep the cookies of trusted origins: `true` for a jar in memory, or your own tough-cookie jar. A write also echoes
   * an `XSRF-TOKEN` or `csrftoken` cookie in the usual header. Node only.
   * @defaultValue `false`
   */
  cookies?: CookieJar | boolean | undefined;
  /**
   * The only origins that get `auth`, `headers`, `cookies` and `autofill`. The list replaces the default, so name the root's too.
   * @defaultValue the root's origin
   */
  trustedOrigins?: readonly string[] | undefined;
  /**
   * Corrects the URLs of a server that does not know its public address, such as
   * `{ 'http://app:8080/': 'https://shop.example/api/' }`. It applies to each link, form and redirect before trust is judged.
   */
  rewrite?: Rewrite | undefined;
  /**
   * What an href such as `people/1` or `/task/1` is relative to. `'root'` resolves both under the root URL's path.
   * @defaultValue `'document'`
   */
  linkBase?: LinkBase | undefined;
  /** Values that are used only when a form asks for them, and never for a hidden field. */
  autofill?: Record<string, unknown> | undefined;
  /**
   * Milliseconds for one attempt, body included.
   * @defaultValue 10000
   */
  timeout?: number | undefined;
  /**
   * Milliseconds for one whole call: every hop, retry and wait.
   * @defaultValue none
   */
  deadline?: number | undefined;
  /** @defaultValue `{ limit: 2 }` */
  retry?: RetryOptions | boolean | undefined;
  /** @defaultValue `{ threshold: 5, cooldown: 10000 }` */
  breaker?: BreakerOptions | boolean | undefined;
  /**
   * Paces the requests to each origin.
   * @defaultValue none
   */
  rateLimit?: RateLimitOptions | undefined;
  /** @defaultValue a bounded cache in memory */
  cache?: CacheOptions | boolean | undefined;
  /**
   * Requests that one `followAll` or `items` has in flight.
   * @defaultValue 8
   */
  concurrency?: number | undefined;
  /**
   * Sends a Route's remembered hops together, and reads the next page ahead.
   * @defaultValue `false`
   */
  prefetch?: boolean | undefined;
  /** Bounds on what a server can make the client do. */
  limits?: Partial<Limits> | undefined;
  /**
   * Your own undici dispatcher: a proxy, client certificates, a `MockAgent`. Node only.
   * @defaultValue the process's dispatcher
   */
  dispatcher?: Dispatcher | undefined;
  /** Use this `fetch` instead of undici. */
  fetch?: Fetch | undefined;
  /** Runs around each attempt. In a list, the first is outermost. */
  middleware?: Middleware | readonly Middleware[] | undefined;
  /** Further media types to read. */
  formats?: readonly Format[] | undefined;
  /** Further media types to write. */
  encoders?: readonly Encoder[] | undefined;
  /** Gets a line for each event. pino and `console` both fit. */
  logger?: Logger | undefined;
}

function isHttpUrl(value: unknown): value is string {
  const url = typeof value === 'string' && !value.includes('*') ? parseUrl(value) : undefined;
  return url?.protocol === 'http:' || url?.protocol === 'https:';
}

const anOrigin = must('an origin, such as https://api.example', isHttpUrl);

const isUrlPrefix = (value: unknown): boolean => isHttpUrl(value) && !/[?#]|\/\/[^/]*@/.test(value);

const aRewrite = must(
  "a function, or http URLs with no query and their replacements, such as { 'http://app:8080/': 'https://shop.example/api/' }",
  (value) => typeof value === 'function' || (isPlain(value) && Object.entries(value).flat().every(isUrlPrefix)),
);

const aRate = must('a number above 0', (value) => Number.isFinite(value) && (value as number) > 0);

const aRateLimit: Check = (value, option) => {
  shape({ perSecond: anything })(value, option);
  aRate((value as Values).perSecond, `${option}.perSecond`);
};

/** An object that has all of these members, and perhaps more. */
function having(checks: Record<string, Check>): Check {
  return (value, option) => {
    anObject(value, option);
    for (const [key, check] of Object.entries(checks)) check((value as Values)[key], `${option}.${key}`);
  };
}

const mediaTypes = listOf(aHeaderValue);

const checkEach = shape({
  auth: must('made by bearer(), basic(), apiKey() or oauth2()', (auth) => schemeOf(auth) !== undefined),
  headers: anything,
  cookies: or(withMethods('getCookieString', 'setCookie'), true, false),
  trustedOrigins: listOf(anOrigin),
  rewrite: aRewrite,
  linkBase: oneOf('document', 'root'),
  autofill: anObject,
  timeout: aDuration,
  deadline: aDuration,
  retry: or(shape({ limit: aCount, delay: aDelay, maxDelay: aDelay, maxRetryAfter: aDelay }), true, false),
  breaker: or(shape({ threshold: aPositiveCount, cooldown: aDelay }), true, false),
  rateLimit: aRateLimit,
  cache: or(
    shape({ store: aStore, offline: aBoolean, maxBytes: aPositiveCount, timeout: aDuration, partition: aString }),
    true,
    false,
  ),
  concurrency: aPositiveCount,
  prefetch: aBoolean,
  limits: shape({
    bodyBytes: aPositiveCount,
    depth: aPositiveCount,
    redirects: aCount,
    pages: aPositiveCount,
    emptyPages: aPositiveCount,
  }),
  dispatcher: withMethods('dispatch'),
  fetch: aFunction,
  middleware: (value, option) => (Array.isArray(value) ? listOf(aFunction) : aFunction)(value, option),
  formats: listOf(having({ name: aString, mediaTypes, read: aFunction })),
  encoders: listOf(having({ mediaTypes, encode: aFunction })),
  logger: withMethods('debug', 'info', 'warn', 'error'),
} satisfies Record<keyof ClientOptions, Check>);

export function checkOptions(options: ClientOptions): void {
  checkEach(options, '');
  if (options.fetch && options.dispatcher)
    throw invalidOption('dispatcher', 'cannot go with "fetch", which replaces undici');
}
