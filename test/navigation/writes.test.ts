import { describe, expect, test } from 'vitest';
import { connect, failure, TRANSPORTS } from '../support/client.js';
import { hal, inTurn, links, reset, siren } from '../support/server.js';

const form = siren({
  actions: [{ name: 'add', method: 'POST', href: '/add', fields: [{ name: 'n', required: true }] }],
});
const moved = (status: number, location: string, more = {}) => ({ status, headers: { location, ...more } });

describe.each(TRANSPORTS)('submit over %s', (_, transport) => {
  test('sends at once and only once', async () => {
    const { api, log } = await connect({ '/': form, '/add': hal({ ok: true }) }, transport);
    const result = api.root().submit('add', { n: 1 });
    await expect.poll(log).toEqual(['GET /', 'POST /add']);
    expect([(await result).data, (await result).data, log().length]).toEqual([{ ok: true }, { ok: true }, 2]);
  });

  test('an invalid form sends nothing', async () => {
    const { api, log } = await connect({ '/': form }, transport);
    expect(await failure(api.root().submit('add'))).toMatchObject({
      code: 'INVALID_FORM',
      outcome: 'not-sent',
      trail: [{ action: 'add' }],
    });
    expect(log()).toEqual(['GET /']);
  });

  test.each([
    [201, 'GET'],
    [303, 'GET'],
    [302, 'GET'],
    [301, 'POST'],
    [307, 'POST'],
    [308, 'POST'],
  ])('an empty %i leads to a %s of its Location', async (status, method) => {
    const { api, received } = await connect({ '/': form, '/add': moved(status, '/1'), '/1': hal({ n: 1 }) }, transport);
    expect((await api.root().submit('add', { n: 1 })).data).toEqual({ n: 1 });
    expect(received[2]).toMatchObject({ method, url: '/1', body: method === 'POST' ? 'n=1' : '' });
  });

  test('a 201 with a body is the result, and refreshes from its Location', async () => {
    const { api, log } = await connect(
      { '/': form, '/add': hal({ n: 1 }, { location: '/1' }, 201), '/1': hal({ n: 2 }) },
      transport,
    );
    const created = await api.root().submit('add', { n: 1 });
    expect([created.data, log().length, (await created.refresh()).data]).toEqual([{ n: 1 }, 2, { n: 2 }]);
  });

  test.each([
    ['rejected', { status: 409 }],
    ['unknown', { status: 500 }],
    ['unknown', reset],
    ['applied', moved(201, '/missing')],
    ['applied', moved(303, '/missing')],
    ['applied', hal('{broken')],
  ])('the outcome is %s after %j', async (outcome, answer) => {
    const { api, log } = await connect({ '/': form, '/add': answer }, transport);
    expect((await failure(api.root().submit('add', { n: 1 }))).outcome).toBe(outcome);
    expect(log().filter((line) => line.startsWith('POST'))).toHaveLength(1);
  });
});

describe('a 202', () => {
  const accepted = moved(202, '/job', { 'retry-after': '0' });

  test('is the result, unless the caller waits', async () => {
    const { api, log } = await connect({
      '/': form,
      '/add': accepted,
      '/job': inTurn({ status: 202 }, moved(303, '/1')),
      '/1': hal({ n: 1 }),
    });
    expect((await api.root().submit('add', { n: 1 })).status).toBe(202);
    expect((await api.root().submit('add', { n: 1 }, { wait: { interval: 1 } })).data).toEqual({ n: 1 });
    expect(log().slice(-3)).toEqual(['GET /job', 'GET /job', 'GET /1']);
  });

  test('that never ends gives TIMEOUT, with an unknown outcome', async () => {
    const { api } = await connect({ '/': form, '/add': accepted, '/job': accepted });
    expect(await failure(api.root().submit('add', { n: 1 }, { wait: { deadline: 50 } }))).toMatchObject({
      code: 'TIMEOUT',
      outcome: 'unknown',
    });
  });

  test('evicts what was read while the work went on', async () => {
    const cached = { ...form, headers: { ...form.headers, 'cache-control': 'max-age=60' } };
    const { api, routes } = await connect({ '/': cached, '/add': accepted });
    routes['/job'] = async () => hal({ status: (await api.root()).status });
    await api.root().submit('add', { n: 1 }, { wait: true });
    expect((await api.root()).fromCache).toBe(false);
  });
});

describe('send', () => {
  test('a Route does not GET its last link', async () => {
    const { api, log, received } = await connect({ '/': links({ books: '/books' }), '/books': { status: 204 } });
    await api.follow('books').send({ method: 'post', body: { title: 'Dune' } });
    expect(log()).toEqual(['GET /', 'POST /books']);
    expect(received[1]).toMatchObject({ body: '{"title":"Dune"}', headers: { 'content-type': 'application/json' } });
  });

  test.each([
    ['"1"', '"1"'],
    ['W/"1"', undefined],
  ])('a Resource with the ETag %s sends If-Match %s', async (etag, guard) => {
    const { api, received } = await connect({ '/': hal({}, { etag }) });
    await (await api.root()).send({ method: 'DELETE' });
    expect(received[1]!.headers['if-match']).toBe(guard);
  });

  test.each([
    ['POST', 'linked', true],
    ['DELETE', 'linked', false],
    ['PUT', 'embedded', false],
  ])('after a %s to a thing that is %s, its parent is still cached: %s', async (method, rel, isKept) => {
    const root = { _links: { linked: { href: '/1' } }, _embedded: { embedded: { _links: { self: { href: '/1' } } } } };
    const { api } = await connect({ '/': hal(root, { 'cache-control': 'max-age=60' }), '/1': { status: 204 } });
    await api.follow(rel).send({ method });
    expect((await api.root()).fromCache).toBe(isKept);
  });

  test("a call's options may be an argument of their own", async () => {
    const { api, received } = await connect({ '/': hal({}) });
    const options = { headers: { 'x-a': 'a' } };
    await api.root().send({ method: 'POST' }, options);
    await api.root().followAll('item', { index: 0 }, options);
    await api.root().items('item', undefined, options).next();
    expect(received.map(({ headers }) => headers['x-a'])).toEqual(['a', 'a', 'a']);
  });

  test('a Resource in a body becomes its URL', async () => {
    const { api, received, url } = await connect({ '/': hal({}) });
    await api.root().send({ method: 'PUT', type: 'text/uri-list', body: [await api.root(), 'urn:b'] });
    expect(received[1]!.body).toBe(`${url}\r\nurn:b`);
  });

  test.each([
    [new URLSearchParams('a=1&a=2'), 'a=1&a=2', 'application/x-www-form-urlencoded'],
    ['é', 'é', 'text/plain; charset=utf-8'],
    [new Uint8Array([65]), 'A', 'application/octet-stream'],
    [new Blob(['x'], { type: 'image/png' }), 'x', 'image/png'],
  ])('%o has its natural type', async (body, sent, type) => {
    const { api, received } = await connect({ '/': { status: 204 } });
    await api.root().send({ method: 'PUT', body });
    expect(received[0]).toMatchObject({ body: sent, headers: { 'content-type': type } });
  });

  test.each([
    undefined,
    {},
    { method: 'A B' },
    { method: 'GET', body: {} },
    { method: 'PUT', body: { n: Number.NaN } },
    { method: 'PUT', body: new Map() },
    { method: 'PUT', typ: 'x' },
  ])('%j is refused', async (request) => {
    const { api, log } = await connect({});
    expect([(await failure(api.root().send(request as never))).outcome, log()]).toEqual(['not-sent', []]);
  });
});
