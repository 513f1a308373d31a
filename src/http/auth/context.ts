import type { Cancellation } from '../cancellation.js';
import { type Exchange, newExchange, type Reply, type Send } from '../exchange.js';
import type { Telemetry } from '../telemetry.js';
import type { AuthContext } from './scheme.js';
import { isRefusal } from './token-request.js';

export interface AuthSettings {
  telemetry: Telemetry;
  lifetime: Cancellation;
  timeout: number;
  /** The error for a token endpoint's refusal. */
  refusal(request: Exchange, reply: Reply): Error;
}

/** `attempt` sends one request through the client's middleware and transport. */
export function createAuthContext({ telemetry, lifetime, timeout, refusal }: AuthSettings, attempt: Send): AuthContext {
  return {
    telemetry,
    lifetime,
    timeout,
    async send(request, cancellation) {
      const exchange = newExchange(request, timeout, cancellation);
      const reply = await attempt(exchange);
      if (isRefusal(reply)) throw refusal(exchange, reply);
      return reply;
    },
  };
}
