import { AsyncLocalStorage } from 'node:async_hooks';
import { bearer, type ClientOptions, type HttpRequest, type Middleware } from 'relway';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { connect, dataOf, gate } from '../../support/client.js';
import { type Handler, hal, inTurn } from '../../support/server.js';

const MINUTE = { 'cache-control': 'max-age=60' };
const skip = (seconds: number) => vi.setSystemTime(Date.now() + seconds * 1000);
const echo =
  (name: string, headers = {}): Handler =>
  (request) =>
    hal({ for: name === 'url' ? request.url : request.headers[name] }, { ...MINUTE, ...headers });
const withHeader = (request: HttpRequest, name: string, value: string | undefined): HttpRequest =>
  value === undefined ? request : { ...request, headers: { ...request.headers, [name]: value } };
afterEach(() => vi.useRealTimers());

describe.each<[string, () => ClientOptions]>([
  ['in memory', () => ({})],
  ['in memory, over fetch', () => ({ fetch })],
  ['in a store', () => ({ cache: { store: new Map(), timeout: 20_000 } })],
])('%s', (_, options) => {
  const caller = new AsyncLocalStorage<string | undefined>();

  test("Alice's slow reply reaches Bob neither in flight nor from the cache", async () => {
    const slow = gate();
    const users = ['alice', 'bob'];
    const whoAsks = echo('authorization');
    const { api, log } = await connect(
      { '/': inTurn((...request) => slow.opened.then(() => whoAsks(...request)), whoAsks) },
      { ...options(), auth: bearer(() => ({ token: users.shift()!, expiresIn: 20 })) },
    );
    const alices = api.root().get();
    await expect.poll(log).toHaveLength(1);
    skip(30);
    expect((await api.root()).data).toEqual({ for: 'Bearer bob' });
    slow.open();
    expect(dataOf([await alices, await api.root()])).toEqual([{ for: 'Bearer alice' }, { for: 'Bearer bob' }]);
  });

  test("a 304 to Bob does not bring up Alice's copy", async () => {
    const users = ['token-of-alice', 'token-of-bob'];
    const { api } = await connect(
      { '/': inTurn(hal({ for: 'alice' }, { etag: '"1"' }), { status: 401 }, { status: 304 }, hal({ for: 'bob' })) },
      { ...options(), auth: bearer(() => users.shift()!) },
    );
    expect(dataOf([await api.root(), await api.root()])).toEqual([{ for: 'alice' }, { for: 'bob' }]);
  });

  test.each(['authorization', 'cookie', 'x-user-id', 'x-tenant'])(
    'users whose %s comes from middleware share nothing, and do not wait for each other',
    async (name) => {
      const allArrived = gate();
      const middleware: Middleware = async (request, next) => next(withHeader(request, name, await caller.getStore()));
      const { api, log } = await connect(
        { '/': (...request) => allArrived.opened.then(() => echo(name)(...request)) },
        { ...options(), middleware },
      );
      const users = ['alice', 'bob', 'carol'];
      const everyone = () => Promise.all(users.map((user) => caller.run(user, () => api.root().get())));
      const together = everyone();
      await expect.poll(log).toHaveLength(3);
      allArrived.open();
      for (const replies of [await together, await everyone()])
        expect(dataOf(replies)).toEqual(users.map((user) => ({ for: user })));
    },
  );

  test('a token that middleware puts in the query is a credential too', async () => {
    const middleware: Middleware = (request, next) =>
      next({ ...request, url: `${request.url}?access_token=${caller.getStore()}` });
    const { api } = await connect({ '/': echo('url') }, { ...options(), middleware });
    await caller.run('alice', () => api.root().get());
    expect((await caller.run('bob', () => api.root().get())).data).toEqual({ for: '/?access_token=bob' });
  });

  test.each([
    ['accept-language', 'de'],
    ['baggage', 'a=1'],
    ['authorization', undefined],
  ])("Vary: %s is obeyed when middleware sets that header, and the first request's is %s", async (name, first) => {
    const middleware: Middleware = (request, next) => next(withHeader(request, name, caller.getStore()));
    const { api } = await connect({ '/': echo(name, { vary: name }) }, { ...options(), middleware });
    const as = (value: string | undefined) => caller.run(value, () => api.root().get());
    await as(first);
    expect(dataOf(await Promise.all([as(first), as('other')]))).toEqual([{ for: first }, { for: 'other' }]);
  });

  test('middleware that adds no credential leaves caching and sharing on', async () => {
    const middleware: Middleware = (request, next) => next(withHeader(request, 'x-request-id', String(request.id)));
    const { api, log } = await connect({ '/': hal({}, MINUTE) }, { ...options(), middleware });
    await Promise.all([api.root().get(), api.root().get()]);
    expect([(await api.root()).fromCache, log().length]).toEqual([true, 1]);
  });

  test('a tracing header selects a variant only where Vary names it', async () => {
    const { api, log } = await connect(
      { '/a': echo('baggage', { vary: 'Baggage' }), '/b': echo('baggage') },
      options(),
    );
    const read = async (path: string, baggage: string) => (await api.go(path).get({ headers: { baggage } })).data;
    for (const baggage of ['t=1', 't=2', 't=1']) {
      expect([await read('/a', baggage), await read('/b', baggage)]).toEqual([{ for: baggage }, { for: 't=1' }]);
    }
    expect([log().length, (await api.go('/a')).data]).toEqual([3, {}]);
  });
});

test('with a partition, a client whose middleware signs its requests keeps its cache', async () => {
  const middleware: Middleware = (request, next) => next(withHeader(request, 'x-signature', `signed ${request.id}`));
  const { api } = await connect({ '/': hal({}, MINUTE) }, { middleware, cache: { partition: 'shop' } });
  expect([(await api.root()).fromCache, (await api.root()).fromCache]).toEqual([false, true]);
});
