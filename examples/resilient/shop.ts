// A shop that fails on demand. It honours Idempotency-Key, so a repeated order is stored once.
import type { RequestListener } from 'node:http';
import { json } from 'node:stream/consumers';
import { listen } from '../listen.js';

export async function startShop() {
  const orders = new Map<unknown, string>();
  let token = 'token-1';
  let version = 'v1';
  let nextOrder: 'overloaded' | 'throttled' | 'lost' | undefined;

  const handle: RequestListener = async (request, response) => {
    const send = (status: number, body = {}, headers = {}) =>
      response
        .writeHead(status, { 'content-type': 'application/prs.hal-forms+json', ...headers })
        .end(JSON.stringify(body));
    const anHour = { 'cache-control': 'max-age=3600' };

    if (request.headers.authorization !== `Bearer ${token}`) return send(401);
    if (request.url === '/') return send(200, { _links: { orders: { href: `/${version}/orders` } } }, anHour);
    if (request.url !== `/${version}/orders`) return send(404);
    if (request.method === 'GET')
      return send(200, { _templates: { create: { method: 'POST', properties: [{ name: 'sku' }] } } });

    const fault = nextOrder;
    nextOrder = undefined;
    if (fault === 'overloaded') return send(503);
    if (fault === 'throttled') return send(429, {}, { 'retry-after': '0' });
    const { sku } = (await json(request)) as { sku: string };
    orders.set(request.headers['idempotency-key'] ?? Symbol(), sku);
    return fault === 'lost' ? request.socket.destroy() : send(201, { sku });
  };
  let server = await listen(handle);

  return {
    url: () => server.url,
    token: () => token,
    orders: () => [...orders.values()],
    close: () => server.close(),
    faults: {
      'is overloaded': () => (nextOrder = 'overloaded'),
      throttles: () => (nextOrder = 'throttled'),
      'stores the order, but its reply is lost': () => (nextOrder = 'lost'),
      'moves its URLs': () => (version = 'v2'),
      'rotates its token': () => (token = 'token-2'),
      async 'restarts on another port'() {
        const old = server;
        server = await listen(handle);
        await old.close();
      },
    },
  };
}
