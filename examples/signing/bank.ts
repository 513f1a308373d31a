// A server that answers only requests with a fresh and right signature.
import { timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { listen } from '../listen.js';
import { signatureOf } from './signing.js';

function isSigned(key: string, { method = '', url, headers }: IncomingMessage, body: Buffer): boolean {
  const time = String(headers['x-time']);
  const expected = Buffer.from(signatureOf(key, method, `http://${headers.host}${url}`, time, body));
  const given = Buffer.from(String(headers['x-signature']));
  const isFresh = Math.abs(Date.now() - Number(time)) < 60_000;
  return isFresh && given.length === expected.length && timingSafeEqual(given, expected);
}

export function startBank(key: string) {
  return listen(async (request, response) => {
    const body = await buffer(request);
    if (!isSigned(key, request, body)) return response.writeHead(403).end();
    if (request.url === '/payments') return response.writeHead(307, { location: '/v2/payments' }).end();
    const root = { _templates: { pay: { method: 'POST', target: '/payments', properties: [{ name: 'cents' }] } } };
    response.writeHead(200, { 'content-type': 'application/prs.hal-forms+json' });
    return response.end(request.method === 'POST' ? body : JSON.stringify(root));
  });
}
