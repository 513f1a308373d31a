import type { IncomingMessage } from 'node:http';

const LOOPBACK_ORIGIN = /^https?:\/\/(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/;

export const isPreflight = (request: IncomingMessage): boolean =>
  request.method === 'OPTIONS' && 'access-control-request-method' in request.headers;

/** Lets pages that are served from this machine, on any port, use the API. */
export function corsHeaders(request: IncomingMessage): Record<string, string> {
  const { origin } = request.headers;
  if (!origin || !LOOPBACK_ORIGIN.test(origin)) return {};
  if (!isPreflight(request)) {
    return {
      'access-control-allow-origin': origin,
      'access-control-expose-headers': 'Accept, Allow, Date, ETag, Location, Retry-After, Vary',
    };
  }
  return {
    'access-control-allow-origin': origin,
    'access-control-allow-methods': 'GET, HEAD, POST, PUT, DELETE',
    'access-control-allow-headers': request.headers['access-control-request-headers'] ?? '',
    'access-control-max-age': '600',
  };
}
