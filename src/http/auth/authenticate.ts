import type { Exchange, Layer, Reply } from '../exchange.js';
import type { AuthContext, Credential, Scheme } from './scheme.js';

/** If a call sets the scheme's header itself, relway does not add `auth` to it. */
function usesScheme({ trusted, headers }: Exchange, { header }: Scheme): boolean {
  return trusted && !Object.hasOwn(headers, header);
}

/** Adds the credential for trusted origins, and replays a request once when a 401 leads to a new one. */
export function authenticate(scheme: Scheme, context: AuthContext): Layer {
  let lastSent: Credential | undefined;

  return (next) => {
    const sendWith = async (exchange: Exchange, credential: Credential): Promise<Reply> => {
      if (credential !== lastSent) context.telemetry.secrets.setLive('auth', credential.value.replace(/^\w+ /, ''));
      lastSent = credential;
      const isConfidential = exchange.isConfidential || scheme.header !== 'authorization';
      const headers = { ...exchange.headers, [scheme.header]: credential.value };
      const reply = await next({ ...exchange, isConfidential, headers });
      reply.sentAs = scheme.identity ?? credential.value;
      return reply;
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
