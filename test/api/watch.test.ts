import { expect, test } from 'vitest';
import { connect, failure } from '../support/client.js';
import { type Handler, hal, inTurn, links } from '../support/server.js';

function versioned(cacheControl: string) {
  const state = { n: 0 };
  const handler: Handler = ({ method, headers }) => {
    if (method !== 'GET') return hal({ n: ++state.n });
    const own = { etag: `"${state.n}"`, 'cache-control': cacheControl };
    return headers['if-none-match'] === own.etag ? { status: 304, headers: own } : hal({ n: state.n }, own);
  };
  return { state, handler };
}

test.each([
  ['max-age=60', true],
  ['no-store', true],
  ['max-age=60', false],
])('with %s and cache: %s, it polls conditionally and yields only changes', async (directive, cache) => {
  const { state, handler } = versioned(directive);
  const { api, received } = await connect({ '/': handler }, { cache });
  const changes = api.root().watch({ interval: 1 });
  expect((await changes.next()).value?.data).toEqual({ n: 0 });
  const next = changes.next();
  await expect.poll(() => received.length).toBeGreaterThan(3);
  state.n = 7;
  expect([(await next).value?.data, received[2]!.headers['if-none-match']]).toEqual([{ n: 7 }, '"0"']);
  await changes.return();
});

test('it wakes on a write of its client, and ends on its signal', async () => {
  const { api } = await connect({ '/': versioned('max-age=60').handler });
  const controller = new AbortController();
  const resource = await api.root();
  const changes = resource.watch({ interval: 3_600_000, signal: controller.signal });
  await changes.next();
  const next = changes.next();
  await resource.send({ method: 'POST' });
  expect((await next).value?.data).toEqual({ n: 1 });
  const last = changes.next();
  controller.abort();
  expect((await failure(last)).code).toBe('ABORTED');
});

test('a Route shows what it leads to now, even under the same ETag', async () => {
  const order: Handler = ({ url, headers }) =>
    headers['if-none-match'] ? { status: 304 } : hal({ url }, { etag: '"0"', 'cache-control': 'no-store' });
  const { api } = await connect({ '/': inTurn(links({ latest: '/1' }), links({ latest: '/2' })), '*': order });
  const changes = api.follow('latest').watch({ interval: 1 });
  expect([(await changes.next()).value?.data, (await changes.next()).value?.data]).toEqual([
    { url: '/1' },
    { url: '/2' },
  ]);
  await changes.return();
});

test('evict forgets a Resource, a URL or everything', async () => {
  const { api } = await connect({ '*': hal({}, { 'cache-control': 'max-age=60' }) });
  const cached = async () => [(await api.go('/a')).fromCache, (await api.go('/b')).fromCache];
  await cached();
  await api.evict(await api.go('/a'));
  expect(await cached()).toEqual([false, true]);
  await api.evict('/b');
  expect(await cached()).toEqual([true, false]);
  await api.evict();
  expect(await cached()).toEqual([false, false]);
  expect((await failure(api.evict(api.root() as never))).code).toBe('INVALID_OPTION');
});

test.each(['text/html', 'application/xhtml+xml'])('stream gives a Response, but no login page in %s', async (type) => {
  const page = { headers: { 'content-type': type }, body: '<form>' };
  const { api, origin } = await connect({
    '/': links({ file: '/f', locked: '/l', gone: '/g' }),
    '/f': { body: 'abc', headers: { 'set-cookie': ['a=1', 'b=2'] } },
    '/l': { status: 302, headers: { location: '/login' } },
    '/login': page,
  });
  const response = await api.follow('file').stream();
  expect([response.url, await response.text(), response.headers.getSetCookie()]).toEqual([
    `${origin}/f`,
    'abc',
    ['a=1', 'b=2'],
  ]);
  expect((await failure(api.follow('locked').stream())).remedy).toBe('auth');
  expect(await failure(api.follow('gone').stream())).toMatchObject({ status: 404, trail: [{ rel: 'gone' }] });
});
