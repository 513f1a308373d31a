import { expect, test } from 'vitest';
import { collect, connect, dataOf, failure, gate } from '../support/client.js';
import { type Handler, hal, links, typed } from '../support/server.js';

const endless: Handler = ({ url }) => {
  const n = Number(url.slice(1));
  return hal({ _links: { next: { href: `/${n + 1}` } }, _embedded: { item: [{ n }] } });
};
const linked = (count: number) =>
  hal({ _links: { item: Array.from({ length: count }, (_, n) => ({ href: `/${n}` })) } });

test('a page is fetched only when it is needed', async () => {
  const { api, log } = await connect({ '*': endless });
  for await (const { data } of api.root().items('item')) if (data.n === 2) break;
  expect(log()).toEqual(['GET /', 'GET /1', 'GET /2']);
});

test('only the start of a long collection stays in the cache', async () => {
  const { api } = await connect({
    '*': async (...args) => hal((await endless(...args))!.body, { 'cache-control': 'max-age=60' }),
  });
  for await (const { data } of api.root().items('item')) if (data.n === 40) break;
  expect([(await api.go('/31')).fromCache, (await api.go('/32')).fromCache]).toEqual([true, false]);
});

test('pages go on past an empty one', async () => {
  const { api } = await connect({ '/': links({ next: '/2' }), '/2': hal({ _embedded: { item: { n: 1 } } }) });
  expect(await collect(api.root().pages())).toHaveLength(2);
  expect(dataOf(await collect((await api.root()).items('item')))).toEqual([{ n: 1 }]);
});

test('a loop ends at once, and repeats no item', async () => {
  const { api } = await connect({ '/': links({ next: '/2' }), '/2': links({ next: '/#again' }) });
  const seen: string[] = [];
  const error = await failure(async () => {
    for await (const page of api.root().pages()) seen.push(page.url);
  });
  expect([error.code, seen.length]).toEqual(['LIMIT_EXCEEDED', 2]);
});

test('endless pages end at the limit', async () => {
  const { api, log } = await connect({ '*': endless }, { limits: { pages: 5 } });
  expect(await failure(collect(api.root().items('item')))).toMatchObject({
    code: 'LIMIT_EXCEEDED',
    option: 'limits.pages',
  });
  expect(log()).toHaveLength(5);
});

test('a login page in place of a later page is an error, not the end', async () => {
  const { api } = await connect({ '/': links({ next: '/2' }), '/2': typed('text/html')('<form>') });
  expect((await failure(collect(api.root().pages()))).code).toBe('UNSUPPORTED_MEDIA_TYPE');
});

test.each(['followAll', 'items'] as const)(
  '%s keeps document order, with `concurrency` requests in flight',
  async (method) => {
    const full = gate();
    let inFlight = 0;
    let most = 0;
    const item: Handler = async ({ url }) => {
      most = Math.max(most, ++inFlight);
      if (inFlight === 3) full.open();
      await full.opened;
      await new Promise((resolve) => setTimeout(resolve, url === '/0' ? 20 : 1));
      inFlight--;
      return hal({ n: Number(url.slice(1)) });
    };
    const { api } = await connect({ '/': linked(12), '*': item }, { concurrency: 3 });
    const all = method === 'items' ? await collect(api.root().items('item')) : await api.root().followAll('item');
    expect([all.map(({ data }) => data.n), most]).toEqual([[...Array(12).keys()], 3]);
  },
);

test('an item that fails is thrown in its turn', async () => {
  const { api } = await connect({ '/': linked(5), '/2': { status: 403 }, '*': hal({}) });
  let count = 0;
  const error = await failure(async () => {
    for await (const _ of api.root().items('item')) count++;
  });
  expect([count, error.status, error.trail]).toEqual([2, 403, [{ rel: 'item' }]]);
  expect((await failure(api.root().followAll('item'))).status).toBe(403);
});

test('items takes overlapping calls in turn, and stays ended', async () => {
  const page = (n: number) => hal({ _links: { next: { href: '/3' } }, _embedded: { item: [{ n }, { n: n + 1 }] } });
  const { api } = await connect({ '/': page(1), '/3': page(3) });
  const items = api.root().items('item');
  const results = await Promise.all([items.next(), items.next(), items.next(), items.return(), items.next()]);
  expect(results.map(({ value }) => value?.data.n)).toEqual([1, 2, 3, undefined, undefined]);

  const controller = new AbortController();
  const aborted = api.root().items('item', { signal: controller.signal });
  await aborted.next();
  controller.abort();
  expect([(await failure(aborted.next())).code, (await aborted.next()).done]).toEqual(['ABORTED', true]);
});

test('selectors apply to each page, and a signal ends the loop', async () => {
  const { api } = await connect({ '*': endless });
  const controller = new AbortController();
  const items = api.root().items('item', { where: { n: 3 }, signal: controller.signal });
  expect((await items.next()).value?.data).toEqual({ n: 3 });
  controller.abort();
  expect((await failure(items.next())).code).toBe('ABORTED');
});
