import type { Exchange, Layer, Reply } from '../exchange.js';
import type { AuthContext, Credential, Scheme } from './scheme.js';

/** A call that brings its own credential speaks for someone else. */
function usesScheme({ trusted, headers }: Exchange, { header }: Scheme): boolean {
  return trusted && !Object.hasOwn(headers, header);
}

/** Adds the credential for trusted origins, and replays a request once when a 401 leads to a new one. */
export function authenticate(scheme: Scheme, context: AuthContext): Layer {
  let lastSeen: Credential | undefined;

  return (next) => {
    const sendWith = (exchange: Exchange, credential: Credential): Promise<Reply> => {
      if (credential !== lastSeen) context.telemetry.secrets.add(credential.value.replace(/^\w+ /, ''));
      lastSeen = credential;
      const isConfidential = exchange.isConfidential || scheme.header !== 'authorization';
      return next({ ...exchange, isConfidential, headers: { ...exchange.headers, [scheme.header]: credential.value } });
    };

    return async (exchange) => {
      if (!usesScheme(exchange, scheme)) return next(exchange);
      const renew = (): Promise<Credential> => exchange.cancellation.race(scheme.renew(context));
      const credential = scheme.current() ?? (await renew());
      const reply = await sendWith(exchange, credential);
      if (reply.status !== 401 || !scheme.discard) return reply;
      scheme.discard(credential);
      return sendWith(exchange, scheme.current() ?? (await renew()));
    };
  };
}
