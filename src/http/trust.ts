import { RelwayError } from '../model/errors.js';
import { originOf } from '../support/url.js';
import { type Layer, NO_HEADERS } from './exchange.js';

// Only these of a call's headers go to an untrusted origin, because any other may be a credential.
const HARMLESS = /^(?:accept(?:-.+)?|content-(?:type|language)|if-.+|range|prefer|cache-control|idempotency-key)$/;

export interface TrustSettings {
  isTrusted(url: string): boolean;
  accept: string;
  headers: Record<string, string>;
}

/** The headers of a request that brings none of its own. */
export function baseHeaders({ accept, headers }: TrustSettings, isTrusted: boolean): Record<string, string> {
  return isTrusted ? { accept, ...headers } : { accept };
}

/** Decides for each hop which headers it may carry. */
export function trust(settings: TrustSettings): Layer {
  const { isTrusted } = settings;
  const forTrusted = Object.freeze(baseHeaders(settings, true));
  return (next) => (exchange) => {
    const { url } = exchange;
    if (exchange.redirectedBy === undefined && isTrusted(url)) {
      const headers = exchange.headers === NO_HEADERS ? forTrusted : { ...forTrusted, ...exchange.headers };
      return next({ ...exchange, trusted: true, headers });
    }
    if (exchange.isConfidential) {
      const message = `A redirect would take the client's autofill values to ${originOf(url)}.`;
      const advice = 'If that is right, add it to "trustedOrigins".';
      return Promise.reject(new RelwayError('INVALID_LINK', message, { url, remedy: 'trustedOrigins', advice }));
    }
    const harmless = Object.entries(exchange.headers).filter(([name]) => HARMLESS.test(name));
    return next({
      ...exchange,
      trusted: false,
      headers: { ...baseHeaders(settings, false), ...Object.fromEntries(harmless) },
    });
  };
}
