import { createHash, createHmac } from 'node:crypto';
import { type Middleware, RelwayError } from 'relway';

/** An HMAC of all that must not change on the way. */
export function signatureOf(key: string, method: string, url: string, time: string, body: Uint8Array): string {
  const digest = createHash('sha256').update(body).digest('hex');
  return createHmac('sha256', key).update([method, url, time, digest].join('\n')).digest('hex');
}

/** Middleware runs for each retry and each redirect, so every one gets a signature of its own. */
export function signWith(key: string): Middleware {
  return async (request, next) => {
    // A link can lead to anyone's server.
    if (!request.trusted) return next(request);
    // The signature is a header, so it leaves before a stream's bytes are known. It would cover an empty body.
    if (request.stream)
      throw new RelwayError('INVALID_OPTION', 'A streamed body cannot be signed. Send a Blob instead.');
    const time = String(Date.now());
    const body = new Uint8Array(await new Response(request.body).arrayBuffer());
    const signature = signatureOf(key, request.method, request.url, time, body);
    return next({ ...request, headers: { ...request.headers, 'x-time': time, 'x-signature': signature } });
  };
}
