import { createClient } from 'relway';
import { describe, expect, test } from 'vitest';
import { collect, connect, dataOf, failure, listen } from '../support/client.js';
import { type Handler, hal, halForms, inTurn, json, links, serve, siren, stall } from '../support/server.js';

const MINUTE = { 'cache-control': 'max-age=60' };
const page = (numbers: number[], next?: string, headers = {}) =>
  hal(
    { _links: next === undefined ? {} : { next: { href: next } }, _embedded: { item: numbers.map((n) => ({ n })) } },
    headers,
  );
const numbersOf = async (items: AsyncIterable<any>) => (await collect(items)).map(({ data }) => data.n);

describe('the end of a collection', () => {
  test.each([
    ['an empty href', page([2], '')],
    ['an empty page that links to itself', page([2], '/3')],
  ])('%s', async (_, second) => {
    const { api } = await connect({ '/': page([1], '/2'), '/2': second, '/3': page([], '/3') });
    expect(await numbersOf(api.root().items('item'))).toEqual([1, 2]);
    expect((await collect(api.root().pages())).length).toBeGreaterThan(1);
  });

  test('one URL that gives new items each time goes on, past the cache', async () => {
    const { api } = await connect({ '/': inTurn(page([1], '/', MINUTE), page([2], '/', MINUTE), page([3])) });
    expect(await numbersOf(api.root().items('item'))).toEqual([1, 2, 3]);
  });

  test('one URL that gives the same items is a loop, whatever else changes', async () => {
    let time = 0;
    const { api } = await connect({ '/': () => hal({ ...(page([1], '/').body as object), time: time++ }) });
    const seen: unknown[] = [];
    const error = await failure(async () => {
      for await (const { data } of api.root().items('item')) seen.push(data.n);
    });
    expect([error.code, seen]).toEqual(['LIMIT_EXCEEDED', [1]]);
  });

  test('a long run of empty pages is an error, and a short one is not', async () => {
    const cursors: Handler = ({ url }) => page(url === '/3' ? [1] : [], `/${Number(url.slice(1)) + 1}`);
    const { api, log } = await connect({ '*': cursors }, { limits: { emptyPages: 4 } });
    expect((await failure(collect(api.root().items('item')))).option).toBe('limits.emptyPages');
    expect(log()).toHaveLength(8);
  });
});

describe('a next link with a method', () => {
  const search = siren({
    actions: [{ name: 'find', method: 'POST', href: '/s', type: 'application/json', fields: [{ name: 'q' }] }],
  });
  const results = (next?: object) =>
    json({ links: next ? [{ rel: 'next', href: '/s', method: 'POST', ...next }] : [] });

  test('is sent as it says, merged with the search if it asks for that', async () => {
    const answers = inTurn(results({ body: { token: 2 }, merge: true }), results({ body: { token: 3 } }), results());
    const { api, received } = await connect({ '/': search, 'POST /s': answers });
    await collect((await api.root().submit('find', { q: 'x' })).pages());
    expect(received.slice(1).map(({ body }) => body)).toEqual(['{"q":"x"}', '{"q":"x","token":2}', '{"token":3}']);
  });

  test('goes only to a trusted origin', async () => {
    const other = await serve({});
    const { api } = await connect({ '/': results({ href: other.url }) });
    expect([(await failure(collect(api.root().pages()))).remedy, other.log()]).toEqual(['trustedOrigins', []]);
  });
});

test('a rel that the page lacks warns once, with the lists that it has', async () => {
  const orders = (next?: object) => hal({ _links: { next }, _embedded: { orders: [{}] } });
  const { api } = await connect({ '/': orders({ href: '/2' }), '/2': orders(), '/empty': hal({}) });
  const warnings = listen(api, 'warning');
  await collect(api.root().items('oders'));
  await collect(api.go('/empty').items('orders'));
  expect(warnings).toMatchObject([{ code: 'UNREAD_ITEMS', message: expect.stringContaining('lists are: orders') }]);
});

test('an embedded collection gives each member once, and follow gives the collection', async () => {
  const replies = [{ n: 1 }, { n: 2 }];
  const { api } = await connect({
    '/': hal({ _links: { replies: [{ href: '/r' }] }, _embedded: { replies: [replies] } }),
    '/r': json(replies),
  });
  expect(dataOf(await api.root().followAll('replies'))).toEqual(replies);
  expect(await numbersOf(api.root().items('replies'))).toEqual([1, 2]);
  expect((await api.follow('replies')).data).toEqual(replies);
});

describe('embedded copies', () => {
  const copy = (n: number) => ({ n, _links: { self: { href: `/${n}` } } });
  const site = {
    '/': hal({ _embedded: { item: [copy(1), copy(2)] } }),
    '/1': hal({ n: 1, email: 'a' }),
    '/2': hal({ n: 2, email: 'b' }),
  };

  test('where judges the whole resource with embedded: false, and warns without it', async () => {
    const { api } = await connect(site);
    const warnings = listen(api, 'warning');
    expect((await api.follow('item', { where: { email: 'b' }, embedded: false })).data.n).toBe(2);
    expect([await api.root().followAll('item', { where: { email: 'b' } }), warnings]).toMatchObject([
      [],
      [{ code: 'UNREAD_ITEMS' }],
    ]);
  });

  test('a missing action says that this is a copy', async () => {
    const { api, origin } = await connect(site);
    expect(await failure(api.follow('item', { index: 0 }).submit('pay'))).toMatchObject({
      url: `${origin}/1`,
      remedy: 'refresh',
      message: expect.stringMatching(/embedded copy.*refresh\(\)/),
    });
  });
});

test('a server that mislabels HAL-FORMS is asked without it, from then on', async () => {
  const boot: Handler = ({ headers }) =>
    headers.accept!.includes('hal-forms')
      ? halForms({ links: [{ rel: 'a', href: '/a' }], content: [] })
      : links({ a: '/a' });
  const { api, log } = await connect({ '*': boot });
  const warnings = listen(api, 'warning');
  expect([(await api.follow('a')).format, log(), warnings]).toEqual(['hal', ['GET /', 'GET /', 'GET /a'], []]);
});

describe('a cached list', () => {
  /** Two a page, newest first, at a path of its own for each page. */
  async function shop() {
    let ids = [4, 3, 2, 1];
    const list: Handler = ({ url }) => {
      const at = Number(url.split('/')[2] ?? 0);
      const _links = {
        item: ids.slice(at, at + 2).map((id) => ({ href: `/item/${id}` })),
        next: ids[at + 2] ? { href: `/list/${at + 2}` } : null,
      };
      return halForms({ _links, _templates: { add: { method: 'POST', target: '/new' } } }, MINUTE);
    };
    const { api } = await connect({
      '*': (request, response) => {
        const id = Number(request.url.split('/')[2]);
        if (request.url.startsWith('/list')) return list(request, response);
        if (request.method === 'GET') return ids.includes(id) ? hal({ n: id }) : { status: 404 };
        ids = request.method === 'POST' ? [5, ...ids] : ids.filter((other) => other !== id);
        return { status: 204 };
      },
    });
    return { list: api.go('/list') };
  }

  test('is read again after its form was used', async () => {
    const { list } = await shop();
    await collect(list.items('item'));
    await list.submit('add');
    expect(await numbersOf(list.items('item'))).toEqual([5, 4, 3, 2, 1]);
  });

  test.each([0, 3])('is read again after item %i was deleted', async (index) => {
    const { list } = await shop();
    await (await collect(list.items('item')))[index]!.send({ method: 'DELETE' });
    expect(await numbersOf(list.items('item'))).toEqual([4, 3, 2, 1].toSpliced(index, 1));
  });
});

test('discovery is asked again after a deadline that ends before the timeout', async () => {
  const addresses = [(await serve({ '/': stall })).url, (await serve({ '/': hal({ n: 2 }) })).url];
  const api = createClient(() => addresses.shift()!);
  expect((await failure(api.root().get({ deadline: 30 }))).code).toBe('TIMEOUT');
  expect((await api.root()).data).toEqual({ n: 2 });
});
