import { looksSecret } from '../model/secrets.js';
import { authenticate, credentialFor } from './auth/authenticate.js';
import type { AuthContext, Scheme } from './auth/scheme.js';
import { type BreakerOptions, breaker } from './breaker.js';
import { type CacheOptions, cache } from './cache/cache.js';
import type { Cancellation } from './cancellation.js';
import { type Exchange, type Layer, newExchange, type Reply, type Send } from './exchange.js';
import { type Middleware, middleware } from './middleware.js';
import { observe } from './observe.js';
import { redirect } from './redirect.js';
import { type RetryOptions, retry } from './retry.js';
import { share } from './share.js';
import type { Telemetry } from './telemetry.js';
import { timeout } from './timeout.js';
import { type TrustSettings, trust } from './trust.js';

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

/** Composes the layers, outermost first. */
export function createPipeline(settings: PipelineSettings): Send {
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

  const cacheContext = {
    telemetry,
    lifetime,
    sendsValidators: !settings.inBrowser,
    secretHeaders: Object.entries(settings.headers)
      .filter(([name]) => looksSecret(name))
      .sort()
      .join('\n'),
    identity:
      scheme &&
      (async (exchange: Exchange) => scheme.identity ?? (await credentialFor(exchange, scheme, authContext)).value),
  };

  return compose(attempt, [
    redirect(settings.maxRedirects),
    settings.cache && share(telemetry),
    trust(settings),
    settings.cache && cache(settings.cache, cacheContext),
    settings.retry && retry(settings.retry, telemetry),
    scheme && authenticate(scheme, authContext),
  ]);
}

function compose(innermost: Send, layers: (Layer | false | undefined)[]): Send {
  return layers.reduceRight<Send>((next, layer) => (layer ? layer(next) : next), innermost);
}
