import { describe, expect, test } from 'vitest';
import { connect, failure, TRANSPORTS } from '../support/client.js';
import { hal, typed } from '../support/server.js';

const html = typed('text/html');
const LOGIN = html('<form><input name="u"><input name="p" type=password></form>');
const to = (status: number, location: string) => ({ status, headers: { location } });

describe.each(TRANSPORTS)('over %s', (_, transport) => {
  test.each([
    ['POST', 302],
    ['POST', 303],
    ['PUT', 302],
    ['PATCH', 302],
    ['DELETE', 302],
  ])('a %s that a %i takes to a login page fails', async (method, status) => {
    const { api, log } = await connect({ 'GET /gate': LOGIN, '*': to(status, '/gate') }, transport);
    expect(await failure(api.go('/orders/1').send({ method }))).toMatchObject({
      message: expect.stringMatching(/login page http:.*\/gate/),
      outcome: 'unknown',
      remedy: 'auth',
    });
    expect(log()).toEqual([`${method} /orders/1`, 'GET /gate']);
  });

  test.each([
    ['the new resource', hal({}), []],
    ['other HTML', html('<p>Thanks'), ['UNCERTAIN_WRITE']],
  ])('a POST that ends at %s resolves', async (_, page, codes) => {
    const { api } = await connect({ '/': to(302, '/1'), '/1': page }, transport);
    expect((await api.root().send({ method: 'POST' })).warnings.map(({ code }) => code)).toEqual(codes);
  });
});

test('a login page as the answer itself warns', async () => {
  const { api } = await connect({ '/': LOGIN });
  expect((await api.root().send({ method: 'POST' })).warnings).toMatchObject([{ code: 'UNCERTAIN_WRITE' }]);
});

test.each([
  [301, '/gate', LOGIN],
  [307, '/gate', LOGIN],
  [308, '/login', html('<div id="app"></div>')],
])('a write that a %i sends on to the login page %s fails', async (status, path, page) => {
  const { api } = await connect({ '/': to(status, path), [path]: page });
  expect(await failure(api.root().send({ method: 'POST' }))).toMatchObject({ outcome: 'unknown', remedy: 'auth' });
});

test.each([
  ['a whole HTML page', html('<!DOCTYPE html><div id="app"></div>'), ['UNCERTAIN_WRITE']],
  ['a problem document', typed('application/problem+json')('{"title":"No"}'), ['UNCERTAIN_WRITE']],
  ['several statuses', { ...hal({}), status: 207 }, ['UNCERTAIN_WRITE']],
  ['a short text that is labelled HTML', html('OK'), []],
])('a success with %s warns if it may hide a failure', async (_, answer, codes) => {
  const { api } = await connect({ '/': answer });
  expect((await api.root().send({ method: 'POST' })).warnings.map(({ code }) => code)).toEqual(codes);
});

test('a read that is redirected to a login page warns, unless it asked for the login', async () => {
  const { api } = await connect({ '/gate': LOGIN, '*': to(302, '/gate') });
  const emitted: string[] = [];
  api.on('warning', ({ code }) => emitted.push(code));
  expect((await api.go('/orders')).warnings).toMatchObject([{ message: expect.stringContaining('/gate') }]);
  expect((await api.go('/login')).warnings).toEqual([]);
  expect(emitted).toEqual(['UNEXPECTED_CONTENT']);
});

test.each(['DELETE', 'PUT'])('a %s through a link to a part of the same document is refused', async (method) => {
  const _links = {
    coupon: { href: method === 'PUT' ? '#coupon' : '#' },
    owner: { href: '/ada#me', deprecation: 'soon' },
  };
  const { api, log } = await connect({ 'GET /': hal({ _links }), '*': { status: 204 } });
  const error = await failure(api.follow('coupon').send({ method }));
  expect(error).toMatchObject({ code: 'INVALID_LINK', outcome: 'not-sent' });
  expect((await api.follow('owner').send({ method })).warnings).toMatchObject([{ code: 'DEPRECATED' }]);
  expect(log()).toEqual(['GET /', 'GET /', `${method} /ada`]);
});

test.each(['#', '#coupon', '/#coupon'])('what the link %s gives is never taken for that part', async (href) => {
  const _links = { self: { href: '/#it' }, coupon: { href } };
  const _embedded = { line: { _links: { self: { href: '/line' } } } };
  const { api, log } = await connect({ 'GET /': hal({ total: 5, _links, _embedded }), '*': { status: 204 } });
  const emitted: string[] = [];
  api.on('warning', ({ code }) => emitted.push(code));
  const coupon = await api.follow('coupon');
  expect(coupon.warnings).toMatchObject([{ code: 'UNEXPECTED_CONTENT', message: expect.stringContaining('whole') }]);
  expect(emitted).toEqual(['UNEXPECTED_CONTENT']);

  const refused = [
    () => coupon.send({ method: 'DELETE' }),
    () => coupon.update({ total: 0 }),
    async () => (await coupon.refresh()).send({ method: 'PUT', body: {} }),
    () => api.follow('coupon').update({ total: 0 }),
    () => api.follow('coupon', { where: { total: 5 } }).send({ method: 'DELETE' }),
  ];
  for (const write of refused) {
    expect(await failure(write())).toMatchObject({ code: 'INVALID_LINK', outcome: 'not-sent' });
  }
  expect((await api.follow('coupon').send({ method: 'POST' })).warnings).toMatchObject([
    { code: 'UNEXPECTED_CONTENT' },
  ]);
  await (await coupon.follow('line')).send({ method: 'DELETE' });
  await (await coupon.follow('self')).send({ method: 'DELETE' });
  expect(log().filter((line) => !line.startsWith('GET'))).toEqual(['POST /', 'DELETE /line', 'DELETE /']);
});

test('a 303 to a login that answers 401 is not "applied"', async () => {
  const { api } = await connect({ '/': to(303, '/login'), '/login': { status: 401 } });
  expect((await failure(api.root().send({ method: 'POST' }))).outcome).toBe('unknown');
});

test('beforeSend sees the request, and can hold it back', async () => {
  const { api, log } = await connect({ '/': hal({ n: 1 }, { etag: '"1"' }) });
  const [seen, refusal]: [unknown[], Error] = [[], new Error('no')];
  const beforeSend = (request: unknown) => {
    seen.push(request);
    throw refusal;
  };
  expect(await failure(api.root().update({ n: 2 }, { beforeSend }))).toMatchObject({
    outcome: 'not-sent',
    cause: refusal,
  });
  expect([seen, log()]).toMatchObject([
    [{ method: 'PUT', body: '{"n":2}', headers: { 'if-match': '"1"' } }],
    ['GET /'],
  ]);
});

test('a content-type header chooses the encoding of a body', async () => {
  const { api, received } = await connect({ '/': { status: 204 } });
  const headers = { 'Content-Type': 'application/x-www-form-urlencoded' };
  await api.root().send({ method: 'POST', body: { a: '1' }, headers });
  expect(received[0]!.body).toBe('a=1');
});
