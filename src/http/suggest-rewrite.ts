import { isUnreachable, RelwayError } from '../model/errors.js';
import { originOf } from '../support/url.js';
import type { Layer } from './exchange.js';

/** A server behind a proxy often links to its internal address, so an unreachable, untrusted origin suggests `rewrite`. */
export const suggestRewrite: Layer = (next) => (exchange) => {
  if (exchange.trusted) return next(exchange);
  return next(exchange).catch((error: unknown) => {
    if (!isUnreachable(error) || exchange.cancellation.reason) throw error;
    const advice = `If ${originOf(exchange.url)} is the server's internal address, map it to the public one with "rewrite".`;
    throw new RelwayError(error.code, error.summary, { ...error, cause: error.cause, remedy: 'rewrite', advice });
  });
};
