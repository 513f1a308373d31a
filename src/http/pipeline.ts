import { looksSecret } from '../support/secrets.js';
import { authenticate } from './auth/authenticate.js';
import { type AuthSettings, createAuthContext } from './auth/context.js';
import type { Scheme } from './auth/scheme.js';
import { type BreakerOptions, breaker } from './breaker.js';
import { type CacheContext, type CacheOptions, HttpCache } from './cache/cache.js';
import type { ResolveHref } from './cache/related-urls.js';
import { reachOrigin } from './cache/validation.js';
import type { CookieLayers } from './cookies.js';
import type { RequestEvent } from './events.js';
import type { Layer, Reply, Send } from './exchange.js';
import { holdGuesses } from './hold-guesses.js';
import { Identity } from './identity.js';
import { type Middleware, middleware } from './middleware.js';
import { observe } from './observe.js';
import { type RateLimitOptions, rateLimit } from './rate-limit.js';
import { type RedirectSettings, redirect } from './redirect.js';
import { type RetryOptions, retry } from './retry.js';
import { share } from './share.js';
import { suggestRewrite } from './suggest-rewrite.js';
import { timeout } from './timeout.js';
import { baseHeaders, type TrustSettings, trust } from './trust.js';

export interface PipelineSettings extends TrustSettings, RedirectSettings, AuthSettings {
  transport: Send;
  inBrowser: boolean;
  scheme: Scheme | undefined;
  cookies: CookieLayers | undefined;
  /** Applies `rewrite` and `linkBase` to `Location` and `Content-Location`. */
  locations: Layer | undefined;
  resolveHref: ResolveHref;
  retry: RetryOptions | false;
  breaker: BreakerOptions | false;
  rateLimit: RateLimitOptions | undefined;
  cache: CacheOptions | false;
  middleware: readonly Middleware[];
  prefetch?: boolean | undefined;
}

export interface Pipeline {
  send: Send;
  /**
   * What `send` would give for a plain GET, if it is fresh in memory, without a promise or a pass through the layers.
   * In `npm run bench -- cached`, three hops take under half of Ketting's time with it, and about all of it without.
   */
  recall(read: RequestEvent): Reply | undefined;
  /** Makes the cache forget a URL, with any query and with the pages of its collection, or else everything. */
  evict(url?: string): Promise<void>;
  /** Stands for whom a GET of the URL would go out as now. Undefined when that cannot be known in advance. */
  credentialOf(url: string): Promise<string | undefined>;
}

/** Composes the layers. Each list has its outermost first. */
export function createPipeline(settings: PipelineSettings): Pipeline {
  const { telemetry, scheme, cookies } = settings;
  const auth = createAuthContext(settings, (exchange) => attempt(exchange));
  const identity = new Identity({ scheme, auth, cache: settings.cache || {} });

  const attempt: Send = compose(settings.transport, [
    settings.rateLimit && rateLimit(settings.rateLimit),
    settings.breaker && breaker(settings.breaker, telemetry),
    settings.prefetch && holdGuesses,
    observe(telemetry),
    timeout,
    ...settings.middleware.map((handle) => middleware(handle, { secrets: telemetry.secrets, identity })),
  ]);

  const cache = settings.cache ? new HttpCache(settings.cache, cacheContext(settings, identity)) : undefined;
  const send = compose(attempt, [
    redirect(settings),
    trust(settings),
    suggestRewrite,
    cookies?.attach,
    cache && share(identity, cache.invalidations, telemetry),
    cache?.layer,
    // In a browser, this layer's header would need a CORS preflight.
    !settings.inBrowser && reachOrigin,
    settings.locations,
    settings.retry && retry(settings.retry, telemetry),
    scheme && authenticate(scheme, auth),
    cookies?.collect,
  ]);

  const [trusted, untrusted] = [baseHeaders(settings, true), baseHeaders(settings, false)];
  return {
    send,
    // The jar's cookies are part of the cache key, and only `send` adds them.
    recall: (read) => (cookies ? undefined : cache?.getFresh(read, settings.isTrusted(read.url) ? trusted : untrusted)),
    evict: async (url) => cache?.evict(url),
    async credentialOf(url) {
      const cookie = cookies && settings.isTrusted(url) ? await cookies.peek(url) : '';
      const user = identity.isHidden ? undefined : identity.current();
      return user === undefined ? undefined : `${user}\n${cookie}`;
    },
  };
}

function cacheContext(settings: PipelineSettings, identity: Identity): CacheContext {
  const { telemetry, lifetime, inBrowser, headers, resolveHref } = settings;
  const secretHeaders = Object.entries(headers).filter(([name]) => looksSecret(name));
  return {
    telemetry,
    lifetime,
    identity,
    resolveHref,
    sendsValidators: !inBrowser,
    secretHeaders: secretHeaders.sort().join('\n'),
  };
}

function compose(innermost: Send, layers: (Layer | false | undefined)[]): Send {
  return layers.reduceRight<Send>((next, layer) => (layer ? layer(next) : next), innermost);
}
