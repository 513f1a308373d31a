import { createClient } from 'relway';
import { describe, expect, test } from 'vitest';
import { collect, connect, dataOf, failure, listen, TRANSPORTS } from '../support/client.js';
import { hal, inTurn, links, reset, serve, siren } from '../support/server.js';

const HOUR = { 'cache-control': 'max-age=3600' };
const form = (action: object, headers = {}) =>
  siren({ actions: [{ name: 'pay', method: 'POST', href: '/pay', ...action }] }, headers);

describe.each(TRANSPORTS)('over %s', (_, transport) => {
  test('a kept Route survives a move of every URL, at the cost of one walk', async () => {
    const site = (v: string) => ({
      '/': links({ shop: `/${v}/shop` }, HOUR),
      [`/${v}/shop`]: links({ cart: `/${v}/cart` }, HOUR),
      [`/${v}/cart`]: hal({ v }),
    });
    const { api, routes, log } = await connect(site('a'), transport);
    const heals = listen(api, 'heal');
    const cart = api.follow('shop').follow('cart');
    await cart;
    for (const path of Object.keys(routes)) delete routes[path];
    Object.assign(routes, site('b'));

    expect([(await cart).data, (await cart).data]).toEqual([{ v: 'b' }, { v: 'b' }]);
    expect(log().slice(3)).toEqual(['GET /a/cart', 'GET /', 'GET /b/shop', 'GET /b/cart', 'GET /b/cart']);
    expect(heals).toMatchObject([{ kind: 'route' }]);
  });

  test.each([
    [404, { href: '/new' }],
    [410, { href: '/new' }],
    [405, { method: 'PUT' }],
    [415, { type: 'application/json' }],
  ])('after %i, a form changed by %j is sent again', async (status, change) => {
    const { api, log } = await connect(
      { '/': inTurn(form({}, HOUR), form(change)), '*': inTurn({ status }, hal({ paid: true })) },
      transport,
    );
    expect((await api.root().submit('pay')).data).toEqual({ paid: true });
    expect(log()).toHaveLength(4);
  });

  test('a DELETE whose reply was lost does not go on to the next item', async () => {
    const first = (n: number) => form({ method: 'DELETE', href: `/${n}` }, HOUR);
    const { api, log } = await connect(
      { '/': inTurn(first(1), first(2)), '/1': inTurn(reset, { status: 404 }) },
      transport,
    );
    expect(await failure(api.root().submit('pay'))).toMatchObject({ status: 404, outcome: 'unknown' });
    expect(log()).toEqual(['GET /', 'DELETE /1', 'DELETE /1']);
  });
});

test('a 404 heals once, and only when the cache had a part', async () => {
  const { api, log } = await connect({ '/': links({ gone: '/gone' }, HOUR) });
  await failure(api.follow('gone'));
  await failure(api.follow('gone'));
  expect(log()).toEqual(['GET /', 'GET /gone', 'GET /gone', 'GET /', 'GET /gone']);
});

test('a form that has not changed is not sent again', async () => {
  const { api, log } = await connect({ '/': form({}) });
  expect(await failure(api.root().submit('pay'))).toMatchObject({ status: 404, outcome: 'rejected' });
  expect(log()).toEqual(['GET /', 'POST /pay', 'GET /']);
});

test('a Resource reads its form again from its own URL, not by its route', async () => {
  const { api, log } = await connect({
    '/': inTurn(links({ latest: '/1' }), links({ latest: '/2' })),
    '/1': inTurn(form({}), form({ href: '/1/pay' })),
    '/1/pay': hal({}),
  });
  await (await api.follow('latest')).submit('pay');
  expect(log().slice(2)).toEqual(['POST /pay', 'GET /1', 'POST /1/pay']);
});

test('send, followAll and items heal too', async () => {
  const { api, routes } = await connect({ '/': links({ item: '/0' }, HOUR) });
  const moveTo = async (n: number) => {
    await api.root();
    delete routes[`/${n - 1}`];
    Object.assign(routes, { '/': links({ item: `/${n}` }, HOUR), [`/${n}`]: hal({ n }) });
  };
  await moveTo(1);
  expect(dataOf(await api.root().followAll('item'))).toEqual([{ n: 1 }]);
  await moveTo(2);
  expect(dataOf(await collect(api.root().items('item')))).toEqual([{ n: 2 }]);
  await moveTo(3);
  expect((await api.follow('item').send({ method: 'POST' })).data).toEqual({ n: 3 });
});

describe('a root function', () => {
  test('is asked once, and again when its origin stops answering', async () => {
    const [old, restarted] = [
      await serve({ '/': links({ x: '/x' }, HOUR), '/x': hal({ n: 1 }) }),
      await serve({ '/': links({ x: '/x' }), '/x': hal({ n: 2 }) }),
    ];
    const addresses = [old.url, restarted.url];
    const api = createClient(async () => addresses.shift()!, { retry: false, headers: { 'x-key': 'k' } });
    expect(dataOf(await Promise.all([api.follow('x'), api.follow('x')]))).toEqual([{ n: 1 }, { n: 1 }]);
    await old.close();
    expect([(await api.follow('x')).data, restarted.received[0]!.headers['x-key']]).toEqual([{ n: 2 }, 'k']);
  });

  test('does not repeat a write that may have arrived', async () => {
    const [old, other] = [await serve({ '/': form({}), '/pay': reset }), await serve({ '/': form({}) })];
    const addresses = [old.url, other.url];
    const api = createClient(() => addresses.shift()!);
    expect([(await failure(api.root().submit('pay'))).outcome, other.log()]).toEqual(['unknown', []]);
  });

  test.each([
    [() => Promise.reject(new Error('no registry')), 'NETWORK_ERROR'],
    [() => 'nonsense', 'INVALID_OPTION'],
  ])('that fails gives a RelwayError', async (root, code) => {
    expect((await failure(createClient(root).root())).code).toBe(code);
  });
});
