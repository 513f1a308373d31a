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
