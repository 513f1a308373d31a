import { bearer, type ClientOptions } from 'relway';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { connect, dataOf, failure, gate, listen } from '../support/client.js';
import { type Handler, hal, inTurn, reset, siren } from '../support/server.js';

const MINUTE = { 'cache-control': 'max-age=60' };
const counting = (headers: Record<string, string>): Handler => {
  let n = 0;
  return () => hal({ n: ++n }, headers);
};
const skip = (seconds: number) => vi.setSystemTime(Date.now() + seconds * 1000);
afterEach(() => vi.useRealTimers());

describe.each<[string, () => ClientOptions]>([
  ['in memory', () => ({})],
  ['in memory, over fetch', () => ({ fetch })],
  ['in a store', () => ({ cache: { store: new Map(), timeout: 20_000 } })],
])('the cache %s', (_, options) => {
  test.each([
    [MINUTE, 50, 1],
    [MINUTE, 61, 2],
    [{ ...MINUTE, age: '30' }, 40, 2],
    [{ 'cache-control': 'private, MAX-AGE=60' }, 0, 1],
    [{ date: 'Mon, 01 Jan 2001 00:00:00 GMT', expires: 'Mon, 01 Jan 2001 00:01:00 GMT' }, 50, 1],
    [{ expires: '0' }, 0, 2],
    [{ expires: '3600' }, 0, 2],
    [{ 'cache-control': 'public,max-age="60"', expires: '0' }, 50, 1],
    [{ 'cache-control': 'max-age=-1', expires: 'Fri, 01 Jan 2100 00:00:00 GMT' }, 0, 2],
    [{ 'cache-control': 'max-age=60, no-store' }, 0, 2],
    [{ 'cache-control': 'max-age=60, no-cache' }, 0, 2],
    [{ 'cache-control': 's-maxage=60' }, 0, 2],
    [{ ...MINUTE, vary: '*' }, 0, 2],
    [{}, 0, 2],
  ])('%j, %i s later, gives answer %i', async (headers, seconds, n) => {
    const { api } = await connect({ '/': counting(headers) }, options());
    await api.root();
    skip(seconds);
    expect((await api.root()).data).toEqual({ n });
  });

  test.each([
    ['etag', 'if-none-match', '"1"'],
    ['last-modified', 'if-modified-since', 'Mon, 01 Jan 2001 00:00:00 GMT'],
  ])('revalidates by %s, and takes the new lifetime', async (validator, condition, value) => {
    const { api, received } = await connect(
      { '/': inTurn(hal({ n: 1 }, { [validator]: value }), { status: 304, headers: MINUTE }) },
      options(),
    );
    const events = listen(api, 'cache');
    for (let i = 0; i < 3; i++) expect(await api.root()).toMatchObject({ status: 200, data: { n: 1 } });
    expect([received[1]!.headers[condition], events.map(({ result }) => result)]).toEqual([
      value,
      ['miss', 'revalidated', 'hit'],
    ]);
  });

  test('concurrent GETs that differ in a header are two requests and two entries', async () => {
    const { api, log } = await connect(
      { '/': ({ headers }) => hal({ in: headers['accept-language'] }, { ...MINUTE, vary: 'accept-language' }) },
      options(),
    );
    const both = () =>
      Promise.all(['de', 'fr'].map((language) => api.root().get({ headers: { 'accept-language': language } })));
    for (let i = 0; i < 2; i++) expect(dataOf(await both())).toEqual([{ in: 'de' }, { in: 'fr' }]);
    expect(log()).toHaveLength(2);
  });

  test('stale-while-revalidate answers at once and renews behind', async () => {
    const { api } = await connect(
      { '/': counting({ 'cache-control': 'max-age=10, stale-while-revalidate=60' }) },
      options(),
    );
    await api.root();
    skip(20);
    expect(await api.root()).toMatchObject({ stale: true, data: { n: 1 }, warnings: [{ code: 'STALE' }] });
    await expect.poll(async () => (await api.root()).data).toEqual({ n: 2 });
  });

  test.each([{ status: 503 }, reset])('stale-if-error covers %j, for as long as it says', async (fault) => {
    const { api } = await connect(
      { '/': inTurn(hal({}, { 'cache-control': 'max-age=0, stale-if-error=60' }), fault) },
      { ...options(), retry: false },
    );
    await api.root();
    expect((await api.root()).stale).toBe(true);
    skip(61);
    await failure(api.root());
  });

  test('a write evicts its target, its Location and the document of its form', async () => {
    const form = siren({ actions: [{ name: 'add', method: 'POST', href: '/target' }] }, MINUTE);
    const { api } = await connect(
      { '/': form, 'POST /target': hal({}, { location: '/made' }, 201), '*': hal({}, MINUTE) },
      options(),
    );
    const cached = () =>
      Promise.all(['/', '/target', '/made', '/other'].map(async (path) => (await api.go(path)).fromCache));
    await cached();
    await api.root().submit('add');
    expect(await cached()).toEqual([false, false, false, true]);
  });

  test('a read that a write overtook is not kept', async () => {
    const slow = gate();
    const { api, log } = await connect(
      { 'GET /': inTurn(() => slow.opened.then(() => hal({ n: 1 }, MINUTE)), hal({ n: 2 })), 'PUT /': { status: 204 } },
      options(),
    );
    const early = api.root().get();
    await expect.poll(log).toHaveLength(1);
    await api.root().send({ method: 'PUT' });
    slow.open();
    expect([(await early).data, (await api.root()).data]).toEqual([{ n: 1 }, { n: 2 }]);
  });
});

test("identical GETs share one request, which one caller's abort does not end", async () => {
  const slow = gate();
  const { api, log } = await connect({ '/': () => slow.opened.then(() => hal({ n: 1 })) });
  const controller = new AbortController();
  const [leaver, ...others] = [api.root().get({ signal: controller.signal }), api.root().get(), api.root().get()];
  await expect.poll(log).toHaveLength(1);
  controller.abort();
  expect((await failure(leaver)).code).toBe('ABORTED');
  slow.open();
  expect([dataOf(await Promise.all(others)), log().length]).toEqual([[{ n: 1 }, { n: 1 }], 1]);
});

test("a client's own no-cache, and a new token, get past a fresh entry", async () => {
  const wary = await connect({ '/': counting(MINUTE) }, { headers: { 'cache-control': 'no-cache' } });
  expect(dataOf([await wary.api.root(), await wary.api.root()])).toEqual([{ n: 1 }, { n: 2 }]);

  const users = ['alice', 'bob'];
  const { api } = await connect(
    { '/': counting(MINUTE) },
    { auth: bearer(() => ({ token: users.shift()!, expiresIn: 20 })) },
  );
  expect(dataOf([await api.root(), await api.root()])).toEqual([{ n: 1 }, { n: 1 }]);
  skip(30);
  expect((await api.root()).data).toEqual({ n: 2 });
});

test('a fresh hit parses nothing', async () => {
  const read = vi.fn(() => ({}));
  const { api } = await connect(
    { '/': hal({}, MINUTE) },
    { formats: [{ name: 'x', mediaTypes: ['application/hal+json'], read }] },
  );
  await api.root();
  await api.root();
  expect(read).toHaveBeenCalledOnce();
});

test('the store in memory is bounded, and forgets the least used first', async () => {
  const { api } = await connect({ '*': hal({ text: 'x'.repeat(10_000) }, MINUTE) }, { cache: { maxBytes: 150_000 } });
  for (const path of ['/1', '/2', '/3', '/1', '/4']) await api.go(path);
  expect([(await api.go('/1')).fromCache, (await api.go('/2')).fromCache]).toEqual([true, false]);
});

test('a broken body is not served again from the cache', async () => {
  const { api } = await connect({ '/': inTurn(hal('{', MINUTE), hal({ n: 1 })) });
  await failure(api.root());
  expect((await api.root()).data).toEqual({ n: 1 });
});

test('cache: false asks each time', async () => {
  const { api } = await connect({ '/': counting(MINUTE) }, { cache: false });
  expect([(await api.root()).data, (await api.root()).data]).toEqual([{ n: 1 }, { n: 2 }]);
});
