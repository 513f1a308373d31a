import { type Client, type ClientOptions, createClient, type Store } from 'relway';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { collect, connect, gate } from '../../support/client.js';
import { type Handler, hal, halForms, inTurn, type Routes, serve } from '../../support/server.js';

const MINUTE = { 'cache-control': 'max-age=60' };
const inStore = (store: Store = new Map(), timeout = 20_000): ClientOptions => ({ cache: { store, timeout } });
const cachedOf = (api: Client, ...paths: string[]) =>
  Promise.all(paths.map(async (path) => (await api.go(path)).fromCache));
const idsOf = async (api: Client) => (await collect(api.go('/list').items('item'))).map(({ data }: any) => data.id);
afterEach(() => vi.useRealTimers());

/** A list with the newest item first, two on a page. `further` begins the URL of each page after the first. */
function listRoutes(further: string): Routes {
  let ids = [4, 3, 2, 1];
  const page: Handler = ({ url }) => {
    const from = Number(/\d+$/.exec(url)?.[0] ?? 0);
    const item = ids.slice(from, from + 2).map((id) => ({ href: `/items/${id}` }));
    const next = from + 2 < ids.length ? { href: further + (from + 2) } : undefined;
    return halForms({ _links: { item, next }, _templates: { add: { method: 'POST', target: '/new' } } }, MINUTE);
  };
  const item: Handler = ({ method, url }) => {
    const id = Number(url.slice('/items/'.length));
    if (method === 'DELETE') ids = ids.filter((other) => other !== id);
    return method === 'DELETE' ? { status: 204 } : hal({ id }, MINUTE, ids.includes(id) ? 200 : 404);
  };
  return {
    'POST /new': () => {
      ids.unshift(5);
      return { status: 204 };
    },
    '*': (request, response) => (request.url.startsWith('/items/') ? item : page)(request, response),
  };
}

describe.each(['/list?from=', '/pages/'])('a list whose further pages are at %s', (further) => {
  test.each([
    ['in memory', () => ({})],
    ['in a store', inStore],
  ])('is read again after a create and a delete, %s', async (_, options) => {
    const { api } = await connect(listRoutes(further), options());
    expect(await idsOf(api)).toEqual([4, 3, 2, 1]);
    await api.go('/list').submit('add');
    expect(await idsOf(api)).toEqual([5, 4, 3, 2, 1]);
    const items = await collect(api.go('/list').items('item'));
    await items[3]!.send({ method: 'DELETE' });
    expect(await idsOf(api)).toEqual([5, 4, 3, 1]);
  });

  test('is read again by another user of the store, though the writer never saw its further pages', async () => {
    const { url } = await serve(listRoutes(further));
    const options = inStore();
    const as = (user: string) => createClient(url, { ...options, headers: { authorization: `Key of-${user}` } });
    await idsOf(as('alice'));
    await as('bob').go('/list').submit('add');
    expect(await idsOf(as('alice'))).toEqual([5, 4, 3, 2, 1]);
  });
});

describe.each([
  ['in memory', () => ({})],
  ['in a store', inStore],
])('%s', (_, options: () => ClientOptions) => {
  test('a write follows invalidates and inv-by links', async () => {
    const { api } = await connect(
      {
        'PUT /a': { status: 204, headers: { link: '</named>; rel="invalidates", </other>; rel=related' } },
        '/dependent': hal({}, { ...MINUTE, link: '</a>; rel="inv-by"' }),
        '*': hal({}, MINUTE),
      },
      options(),
    );
    const paths = ['/named', '/named?page=2', '/dependent', '/other'];
    await cachedOf(api, ...paths);
    await api.go('/a').send({ method: 'PUT' });
    expect(await cachedOf(api, ...paths)).toEqual([false, false, false, true]);
    expect(await cachedOf(api, ...paths)).toEqual([true, true, true, true]);
  });

  test("an untrusted origin cannot evict another's entries", async () => {
    const { api, url } = await connect({ '/': hal({}, MINUTE) }, options());
    const stranger = await serve({
      '/': { status: 204, headers: { location: url, link: `<${url}>; rel=invalidates` } },
    });
    await api.root();
    await api.go(stranger.url).send({ method: 'PUT' });
    expect(await cachedOf(api, '/')).toEqual([true]);
  });

  test('evict forgets one URL, or everything', async () => {
    const { api, url } = await connect({ '*': hal({}, MINUTE) }, options());
    await cachedOf(api, '/a', '/b');
    await api.evict(`${url}a`);
    expect(await cachedOf(api, '/a', '/b')).toEqual([false, true]);
    await api.evict();
    expect(await cachedOf(api, '/a', '/b')).toEqual([false, false]);
  });

  test.each([MINUTE, { 'cache-control': 'no-store' }])(
    'a slow old reply yields to a newer one with %j',
    async (headers) => {
      const slow = gate();
      const { api, log } = await connect(
        { '/': inTurn(() => slow.opened.then(() => hal({ n: 1 }, MINUTE)), hal({ n: 2 }, headers)) },
        options(),
      );
      const early = api.root().get({ timeout: 20_000 });
      await expect.poll(log).toHaveLength(1);
      await api.root();
      slow.open();
      await early;
      expect((await api.root()).data).toEqual({ n: 2 });
    },
  );
});

describe('in a store that several clients share', () => {
  const counter = (): Routes => {
    let n = 1;
    return { 'GET /': () => hal({ n }, MINUTE), 'PUT /': () => hal({ n: ++n }) };
  };

  test.each([20_000, 20])("a slow set that ends after a write's delete is undone (timeout %i)", async (timeout) => {
    const [map, started, slow] = [new Map<string, string>(), gate(), gate()];
    const set = async (key: string, value: string) => {
      if (value.includes('"entries"')) {
        started.open();
        await slow.opened;
      }
      map.set(key, value);
    };
    const store = { get: (key: string) => map.get(key), delete: (key: string) => map.delete(key), set };
    const { api, url } = await connect(counter(), inStore(store, timeout));
    const read = api.root().get();
    await started.opened;
    await api.root().send({ method: 'PUT' });
    slow.open();
    await read;
    await new Promise(setImmediate);
    expect([...map.values()].join()).not.toContain('"entries"');
    expect((await createClient(url, inStore(map)).root()).data).toEqual({ n: 2 });
  });

  test('a set that outlasts the timeout does not replace a newer copy', async () => {
    const [map, slow] = [new Map<string, string>(), gate()];
    const delays = [slow.opened];
    const set = async (key: string, value: string) => {
      await delays.shift();
      map.set(key, value);
    };
    const store = { get: (key: string) => map.get(key), delete: (key: string) => map.delete(key), set };
    const { api } = await connect({ '/': inTurn(hal({ n: 1 }, MINUTE), hal({ n: 2 }, MINUTE)) }, inStore(store, 20));
    await api.root();
    vi.setSystemTime(Date.now() + 6000);
    await api.root();
    slow.open();
    await new Promise(setImmediate);
    expect((await api.root()).data).toEqual({ n: 2 });
  });

  test("a reply that another client's write overtook is not stored", async () => {
    const slow = gate();
    const options = inStore();
    const { api, url, log } = await connect(
      { 'GET /': inTurn(() => slow.opened.then(() => hal({ n: 1 }, MINUTE)), hal({ n: 2 })), 'PUT /': { status: 204 } },
      options,
    );
    const early = api.root().get();
    await expect.poll(log).toHaveLength(1);
    await createClient(url, options).root().send({ method: 'PUT' });
    slow.open();
    await early;
    expect((await api.root()).data).toEqual({ n: 2 });
  });

  test('a client reads its own write although the store refused the eviction', async () => {
    const map = new Map<string, string>();
    const { url } = await serve(counter());
    await createClient(url, inStore(map)).root();
    const refuse = () => Promise.reject(new Error('read-only'));
    const api = createClient(url, inStore({ get: (key) => map.get(key), set: refuse, delete: refuse }));
    await api.root().send({ method: 'PUT' });
    expect((await api.root()).data).toEqual({ n: 2 });
  });

  test('an entry does not come back when the marker of its invalidation expires', async () => {
    const map = new Map<string, string>();
    const { api, url } = await connect({ '*': hal({}, { 'cache-control': 'max-age=999999' }) }, inStore(map));
    await api.go('/list?page=2');
    await api.go('/list').send({ method: 'POST' });
    vi.setSystemTime(Date.now() + 25 * 3600_000);
    for (const key of map.keys()) if (key.includes('marker')) map.delete(key);
    expect(await cachedOf(createClient(url, inStore(map)), '/list?page=2')).toEqual([false]);
  });
});

test('an old copy stays evicted after more writes than the client can remember', async () => {
  const middleware = () => ({ status: 200, headers: MINUTE, body: new Uint8Array() });
  const api = createClient('http://api.test/', { middleware });
  await api.go('/list?page=2');
  await api.go('/list').send({ method: 'POST' });
  for (let n = 0; n < 10_001; n++) await api.evict(`http://api.test/${n}`);
  expect(await cachedOf(api, '/list?page=2')).toEqual([false]);
});
