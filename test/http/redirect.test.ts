import { bearer, createClient } from 'relway';
import { describe, expect, test } from 'vitest';
import { connect, failure, TRANSPORTS } from '../support/client.js';
import { hal, links, serve, typed } from '../support/server.js';

const to = (location: string, status = 302) => ({ status, headers: { location } });
const page = typed('text/html')('<form method="post"><input type="password" name="p"></form>');
const settled = (work: PromiseLike<unknown>) => Promise.allSettled([work]);

describe.each(TRANSPORTS)('over %s', (_, transport) => {
  test.each(['POST', 'PUT', 'PATCH', 'DELETE'])('a %s is not sent on to a login page', async (method) => {
    const routes = { '/items/1': to('/gate'), 'GET /gate': to('/form'), 'GET /form': page, '*': to('/gate') };
    const { api, log } = await connect(routes, transport);
    await settled(api.go('/items/1').send({ method }));
    expect(log()).toEqual([`${method} /items/1`, 'GET /gate', 'GET /form']);
  });

  test.each([
    ['its collection', '/items'],
    ['the root', '/'],
    ['itself', '/items/1'],
    ['a login in JSON', '/api/sign-in'],
  ])('a DELETE that gets a 302 to %s only reads it', async (_, target) => {
    const { api, log } = await connect({ 'DELETE /items/1': to(target), '*': hal({}) }, transport);
    await settled(api.go('/items/1').send({ method: 'DELETE' }));
    expect(log()).toEqual(['DELETE /items/1', `GET ${target}`]);
  });

  test('a PUT follows a 302 to a resource that has moved, with its body', async () => {
    const { api, received } = await connect({ '/old': to('/new'), '/new': hal({}) }, transport);
    await api.go('/old').send({ method: 'PUT', body: { n: 1 } });
    expect(received.at(-1)).toMatchObject({ method: 'PUT', url: '/new', body: '{"n":1}' });
  });

  test('a PUT that two URLs pass back and forth goes to each once', async () => {
    const { api, log } = await connect({ 'PUT /a': to('/b'), 'PUT /b': to('/a'), '*': hal({}) }, transport);
    await settled(api.go('/a').send({ method: 'PUT' }));
    expect(log().filter((line) => line.startsWith('PUT'))).toEqual(['PUT /a', 'PUT /b']);
  });

  test('a POST that gets a 302 to its own path elsewhere has an unknown outcome', async () => {
    const other = await serve({ '*': hal({}) });
    const routes = { '/a': to(`${other.url}a`), '/b': to('/b/'), 'POST /c': to('/c?added'), '*': hal({}) };
    const { api } = await connect(routes, transport);
    for (const path of ['/a', '/b'])
      expect(await failure(api.go(path).send({ method: 'POST' }))).toMatchObject({
        code: 'INVALID_LINK',
        outcome: 'unknown',
      });
    expect(other.log()).toEqual([]);
    expect((await api.go('/c').send({ method: 'POST' })).status).toBe(200);
  });

  test.each(['DELETE', 'GET'])('a %s that an untrusted origin sends back has no credentials', async (method) => {
    const other = await serve({});
    const options = { ...transport, auth: bearer('t0ken'), headers: { 'x-tenant': '7' } };
    const { api, url, received } = await connect({ '/a': to('/b', 307), '/b': hal({}) }, options);
    other.routes['/'] = to(`${url}a`, 307);
    await api.go(other.url).send({ method, headers: { 'x-call': 'own' } });
    const seen = received.map(({ url, headers }) => [
      url,
      headers.authorization ?? headers['x-tenant'] ?? headers['x-call'],
    ]);
    expect(seen).toEqual([
      ['/a', undefined],
      ['/b', undefined],
    ]);
  });
});

test('an http link that redirects to itself over https gets the credentials there', async () => {
  const seen: unknown[] = [];
  const api = createClient('https://api.test/', {
    auth: bearer('t0ken'),
    middleware: ({ url, headers }) => {
      seen.push(headers.authorization);
      const answer = url.startsWith('http:') ? to('https://api.test/a', 308) : { status: 204, headers: {} };
      return { ...answer, body: new Uint8Array() };
    },
  });
  await api.go('http://api.test/a').send({ method: 'DELETE' });
  expect(seen).toEqual([undefined, 'Bearer t0ken']);
});

test('a POST that fetch itself followed to the same path elsewhere has an unknown outcome', async () => {
  const other = await serve({ '*': links({}) });
  const following = (url: string, init: RequestInit) => fetch(url, { ...init, redirect: 'follow' });
  const { api } = await connect({ '/a': to(`${other.url}a`, 301) }, { fetch: following });
  expect((await failure(api.go('/a').send({ method: 'POST' }))).outcome).toBe('unknown');
});
