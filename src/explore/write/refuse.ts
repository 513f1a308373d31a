import { type Middleware, RelwayError } from '../../index.js';
import { isSafeMethod } from '../../support/http-syntax.js';
import type { ConnectionFacts } from '../connection.js';

/** Middleware that lets no write out, apart from the renewal of a token. `flag` is named as the reason. */
export function refuseWrites({ login }: ConnectionFacts, flag: string): Middleware {
  return (request, next) => {
    if (isSafeMethod(request.method) || request.url === login?.tokenUrl) return next(request);
    throw new RelwayError('INVALID_OPTION', `${flag} lets no ${request.method} out.`, { outcome: 'not-sent' });
  };
}
