import { looksSecret } from '../support/secrets.js';
import { authenticate } from './auth/authenticate.js';
import type { AuthContext, Scheme } from './auth/scheme.js';
import { type BreakerOptions, breaker } from './breaker.js';
import { asksForRevalidation, type CacheContext, type CacheOptions, HttpCache, variantOf } from './cache/cache.js';
import type { Cancellation } from './cancellation.js';
import type { RequestEvent } from './events.js';
import { type Exchange, type Layer, newExchange, type Reply, type Send } from './exchange.js';
import { type Middleware, middleware } from './middleware.js';
import { observe } from './observe.js';
import { redirect } from './redirect.js';
import { type RetryOptions, retry } from './retry.js';
import { share } from './share.js';
import type { Telemetry } from './telemetry.js';
import { timeout } from './timeout.js';
import { baseHeaders, type TrustSettings, trust } from './trust.js';

export interface PipelineSettings extends TrustSettings {
  transport: Send;
  inBrowser: boolean;
  telemetry: Telemetry;
  /** Ends when the client is closed. */
  lifetime: Cancellation;
  timeout: number;
  maxRedirects: number;
  scheme: Scheme | undefined;
  retry: RetryOptions | false;
  breaker: BreakerOptions | false;
  cache: CacheOptions | false;
  middleware: readonly Middleware[];
  /** The error for a token endpoint's refusal. */
  refusal(request: Exchange, reply: Reply): Error;
}

export interface Pipeline {
  send: Send;
  /** What `send` would give for a plain GET, if it is fresh in memory. A cached walk then never has to wait. */
  recall(read: RequestEvent): Reply | undefined;
}

/** Composes the layers. Each list has its outermost first. */
export function createPipeline(settings: PipelineSettings): Pipeline {
  const { telemetry, lifetime, scheme } = settings;

  const attempt = compose(settings.transport, [
    settings.breaker && breaker(settings.breaker, telemetry),
    observe(telemetry),
    timeout,
    ...settings.middleware.map((handle) => middleware(handle, telemetry.secrets)),
  ]);

  const authContext: AuthContext = {
    telemetry,
    lifetime,
    timeout: settings.timeout,
    async send(request) {
      const exchange = newExchange(request, settings.timeout, lifetime);
      const reply = await attempt(exchange);
      if (reply.status >= 300) throw settings.refusal(exchange, reply);
      return reply;
    },
  };

  const cache = settings.cache && new HttpCache(settings.cache, cacheContext(settings, authContext));
  const send = compose(attempt, [
    redirect(settings.maxRedirects),
    cache && share(telemetry),
    trust(settings),
    cache ? cache.layer : undefined,
    settings.retry && retry(settings.retry, telemetry),
    scheme && authenticate(scheme, authContext),
  ]);

  const [trusted, untrusted] = [baseHeaders(settings, true), baseHeaders(settings, false)].map((headers) =>
    asksForRevalidation(headers) ? undefined : variantOf(headers),
  );
  return {
    send,
    recall: (read) => (cache ? cache.recall(read, settings.isTrusted(read.url) ? trusted : untrusted) : undefined),
  };
}

function cacheContext(
  { telemetry, lifetime, inBrowser, headers, scheme }: PipelineSettings,
  auth: AuthContext,
): CacheContext {
  const secretHeaders = Object.entries(headers).filter(([name]) => looksSecret(name));
  const knownIdentity = (): string | undefined => (scheme ? (scheme.identity ?? scheme.current()?.value) : '');
  return {
    telemetry,
    lifetime,
    sendsValidators: !inBrowser,
    secretHeaders: secretHeaders.sort().join('\n'),
    knownIdentity,
    identity:
      scheme && ((cancellation) => knownIdentity() ?? cancellation.race(scheme.renew(auth)).then(({ value }) => value)),
  };
}

function compose(innermost: Send, layers: (Layer | false | undefined)[]): Send {
  return layers.reduceRight<Send>((next, layer) => (layer ? layer(next) : next), innermost);
}
