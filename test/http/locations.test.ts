import { bearer, createClient } from 'relway';
import { expect, test } from 'vitest';
import { hal, links, serve } from '../support/server.js';

const INTERNAL = 'http://app.invalid:8080/';

async function behindProxy() {
  const server = await serve({
    '/api/': links({ old: `${INTERNAL}old` }),
    '/api/old': { status: 301, headers: { location: `${INTERNAL}new` } },
    '/api/new': hal({ n: 1 }),
    'POST /api/': { status: 201, headers: { location: `${INTERNAL}new` } },
  });
  const root = `${server.url}api/`;
  const middleware = (request: any, next: any) =>
    request.trusted ? next(request) : Promise.reject(new Error(request.url));
  return { ...server, api: createClient(root, { auth: bearer('t0ken'), middleware, rewrite: { [INTERNAL]: root } }) };
}

test('rewrite applies to a link and to its redirect before trust is judged', async () => {
  const { api, received } = await behindProxy();
  expect((await api.follow('old')).data).toEqual({ n: 1 });
  expect(received.map(({ headers }) => headers.authorization)).toEqual(Array(3).fill('Bearer t0ken'));
});

test('rewrite applies to the Location of a 201', async () => {
  const { api, url } = await behindProxy();
  expect((await api.root().send({ method: 'POST' })).url).toBe(`${url}api/new`);
});
