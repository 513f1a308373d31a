import { timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';

/** A request that the local server does not serve. */
export class Refusal extends Error {
  override name = 'Refusal';
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "img-src 'self'",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
  "require-trusted-types-for 'script'",
];

/** The headers of every response. */
export const SECURITY_HEADERS = {
  'content-security-policy': POLICY.join('; '),
  // The token is in the page's URL, so no `Referer` may carry that to a site that the API links to.
  'referrer-policy': 'no-referrer',
  'x-content-type-options': 'nosniff',
  'cross-origin-resource-policy': 'same-origin',
  'cross-origin-opener-policy': 'same-origin',
  'cache-control': 'no-store',
};

function isSameText(a: string, b: string): boolean {
  const [left, right] = [Buffer.from(a), Buffer.from(b)];
  return left.length === right.length && timingSafeEqual(left, right);
}

/** Lets in only this run's own page, and gives the part of the request's URL after the token. */
export function admit({ headers, url = '', socket }: IncomingMessage, token: string): string {
  const host = `127.0.0.1:${socket.localPort}`.replace(/:80$/, '');
  // A site whose name resolves to 127.0.0.1 (DNS rebinding) still sends its own name.
  if (headers.host !== host) throw new Refusal(403, `The explorer answers only at ${host}.`);
  if (headers.origin !== undefined && headers.origin !== `http://${host}`)
    throw new Refusal(403, 'The explorer answers only its own page.');
  const [, given = '', rest = ''] = /^\/([^/]*)\/(.*)$/.exec(url) ?? [];
  if (!isSameText(given, token))
    throw new Refusal(403, "This address lacks the explorer's token. Open the address that relway ui has printed.");
  return rest;
}
