import { setTimeout } from 'node:timers/promises';
import fc from 'fast-check';
import { bearer, type Client, createClient } from 'relway';
import { describe, expect, test } from 'vitest';
import { collect, connect, dataOf, failure, gate, listen, TRANSPORTS } from '../support/client.js';
import { type Answer, type Handler, hal, halForms, inTurn, links, serve, stall } from '../support/server.js';

const ON = { prefetch: true };
const site = (v = '') => ({
  '/': links({ a: `${v}/a` }),
  [`${v}/a`]: links({ b: `${v}/b` }),
  [`${v}/b`]: links({ c: `${v}/c` }),
  [`${v}/c`]: halForms({ v, _templates: { pay: { method: 'POST', target: `${v}/pay` } } }),
  [`${v}/pay`]: { status: 204 },
});
const far = (api: Client) => api.follow('a').follow('b').follow('c');

/** A client that has walked the route twice, with its server's log emptied. */
async function warm(routes: any = site(), options = {}) {
  const connection = await connect(routes, { ...ON, ...options });
  await far(connection.api);
  await far(connection.api);
  connection.received.length = 0;
  return connection;
}

/** Answers only once the server has had this many requests, which a walk that goes hop by hop never reaches. */
const onceReceived =
  (received: unknown[], count: number, answer: Answer): Handler =>
  async () => {
    for (let waited = 0; received.length < count && waited < 5000; waited++) await setTimeout(1);
    return received.length < count ? { status: 400 } : answer;
  };

describe.each(TRANSPORTS)('a route over %s', (_, transport) => {
  test('is sent all at once on its third walk, and its write only afterwards', async () => {
    const { api, routes, received, log } = await warm(site(), transport);
    expect(api.stats().guesses).toEqual({ sent: 0, used: 0, dropped: 0 });
    const requests = listen(api, 'request');
    routes['/'] = onceReceived(received, 4, site()['/']!);
    await far(api).submit('pay');
    expect([log().length, log().at(-1), api.stats().guesses]).toEqual([
      5,
      'POST /pay',
      { sent: 3, used: 3, dropped: 0 },
    ]);
    expect(requests.map(({ isGuess }) => isGuess)).toEqual([undefined, true, true, true, undefined]);
  });

  test('goes where the fresh documents say, and its dropped guesses cost nothing else', async () => {
    const { api, routes, received, log } = await warm(site(), { ...transport, breaker: { threshold: 1 } });
    Object.assign(routes, site('/v2'), {
      '/a': { status: 503 },
      '/b': { status: 302, headers: { location: '/once' } },
      '/c': stall,
    });
    routes['/'] = onceReceived(received, 4, site('/v2')['/']!);
    expect((await far(api)).data).toEqual({ v: '/v2' });
    expect(log().slice(4)).toEqual(['GET /v2/a', 'GET /v2/b', 'GET /v2/c']);
    expect(api.stats()).toMatchObject({ errors: 0, retries: 0, guesses: { sent: 3, used: 0, dropped: 3 } });
  });
});

test('a guess that failed is sent again as an ordinary request', async () => {
  const { api, routes, received } = await warm(site(), { retry: false });
  routes['/c'] = inTurn({ status: 429 }, hal({ n: 1 }));
  const failed = gate();
  api.on('response', ({ status }) => status === 429 && failed.open());
  routes['/b'] = () => failed.opened.then(() => site()['/b']);
  expect([(await far(api)).data, received.length]).toEqual([{ n: 1 }, 5]);
});

test('a dropped guess leaves no cache entry and no cookie', async () => {
  const { api, routes, received } = await warm(site(), { cookies: true });
  Object.assign(routes, {
    '/c': hal({}, { 'cache-control': 'max-age=60', 'set-cookie': 'a=1' }),
    '/b': onceReceived(received, 4, links({ c: '/d' })),
    '/d': hal({}),
  });
  await far(api);
  expect([(await api.go('/c')).fromCache, received.at(-1)!.headers.cookie]).toEqual([false, undefined]);
});

test('a link that changes, and one to another origin, are never guessed', async () => {
  let n = 0;
  const other = await serve({ '*': hal({}) });
  const { api } = await warm({
    ...site(),
    '/a': () => links({ b: `/b?signature=${n++}` }),
    '/b': links({ c: other.url }),
  });
  await far(api);
  expect(api.stats().guesses).toEqual({ sent: 1, used: 1, dropped: 0 });
});

test("one user's route is not guessed for another", async () => {
  let user = 'alice-token';
  const { api, routes, received } = await warm(site(), { auth: bearer(() => user) });
  user = 'bob-token';
  const bobs = site('/bob');
  Object.assign(routes, bobs, {
    '/': ({ headers }: any) => (headers.authorization.includes('bob') ? bobs['/'] : { status: 401 }),
  });
  for (let i = 0; i < 4; i++) expect((await far(api)).data).toEqual({ v: '/bob' });
  const asBob = received.filter(({ headers }) => headers.authorization!.includes('bob'));
  expect(asBob.filter(({ url }) => url !== '/' && !url.startsWith('/bob'))).toEqual([]);
});

describe('a loop', () => {
  const page = (n: number, last = 3) =>
    hal({
      _links: {
        next: n < last ? { href: `/page/${n + 1}` } : null,
        item: [1, 2].map((i) => ({ href: `/item/${n}${i}` })),
      },
    });
  const list: Handler = ({ url }) =>
    url.startsWith('/page') ? page(Number(url.at(-1))) : hal({ n: Number(url.slice(6)) });

  test('reads one page ahead, and no more', async () => {
    const { api, log } = await connect({ '*': list }, ON);
    const pages = api.go('/page/1').pages();
    await pages.next();
    await expect.poll(log).toEqual(['GET /page/1', 'GET /page/2']);
    expect((await collect(pages)).map(({ url }) => url.at(-1))).toEqual(['2', '3']);
    expect(log()).toHaveLength(3);
  });

  test("opens the next page's items while the caller works, each once", async () => {
    const { api, log } = await connect({ '*': list }, ON);
    const items = api.go('/page/1').items('item');
    await items.next();
    await expect.poll(log).toContain('GET /item/22');
    expect(dataOf(await collect(items))).toEqual([12, 21, 22, 31, 32].map((n) => ({ n })));
    expect(log()).toHaveLength(9);
  });

  test('that is left cancels what is under way, with no error', async () => {
    const [arrived, closed] = [gate(), gate()];
    const hang: Handler = (_, response) => {
      response.on('close', closed.open);
      arrived.open();
    };
    const { api } = await connect({ '/page/2': hang, '*': list }, ON);
    for await (const _ of api.go('/page/1').pages()) {
      await arrived.opened;
      break;
    }
    await closed.opened;
    expect(api.stats().errors).toBe(0);
  });

  test('that writes reads the next page after its write', async () => {
    let n = 0;
    const { api, log } = await connect(
      { '/': links({ next: '/2' }), '/2': () => hal({ n }), '/w': () => hal({ n: ++n }) },
      ON,
    );
    const pages = api.root().pages();
    await pages.next();
    await expect.poll(log).toContain('GET /2');
    await api.go('/w').send({ method: 'POST' });
    expect((await pages.next()).value?.data).toEqual({ n: 1 });
  });

  test('fails at the page that fails, and not before', async () => {
    const { api } = await connect({ '/page/2': { status: 403 }, '*': list }, ON);
    const seen: unknown[] = [];
    const error = await failure(async () => {
      for await (const { data } of api.go('/page/1').items('item')) seen.push(data.n);
    });
    expect([seen, error.status, api.stats().errors]).toEqual([[11, 12], 403, 1]);
  });
});

test('under any changes and writes, it gives the same results and sends the same writes as without', async () => {
  /** A chain of four documents, each of which can move, vanish, fail or be embedded. */
  async function world(prefetch: boolean) {
    const state = { at: [0, 0, 0, 0], broken: -1, embedded: -1, total: 0, writes: [] as string[] };
    const pathOf = (depth: number) => (depth === 0 ? '/' : `/${depth}/${state.at[depth]}`);
    const body = (depth: number): object => ({
      total: state.total,
      _links: { self: { href: pathOf(depth) }, ...(depth < 3 && { next: { href: pathOf(depth + 1) } }) },
      _embedded: state.embedded === depth + 1 ? { next: body(depth + 1) } : undefined,
      _templates: { add: { method: 'POST', properties: [{ name: 'n' }] } },
    });
    const server = await serve({
      '*': ({ method, url, body: sent }) => {
        const depth = [0, 1, 2, 3].find((one) => pathOf(one) === url);
        if (method !== 'GET') state.writes.push(`${url} ${sent}`);
        if (depth === undefined || depth === state.broken) return { status: depth === undefined ? 404 : 500 };
        if (method !== 'GET') state.total += JSON.parse(sent).n;
        return halForms(body(depth));
      },
    });
    const route = createClient(server.url, { prefetch, retry: false, breaker: false })
      .follow('next')
      .follow('next')
      .follow('next');
    const run = async ([kind, n]: [string, number]) => {
      if (kind === 'move') return state.at[n]!++;
      if (kind === 'broken' || kind === 'embedded')
        return Object.assign(state, { [kind]: state[kind] === n ? -1 : n })[kind];
      if (kind === 'pages') return dataOf(await collect(route.pages()));
      return (await (kind === 'write' ? route.submit('add', { n }) : route)).data;
    };
    return {
      state,
      run: (step: [string, number]) =>
        run(step).catch((error) => [error.code, error.status, error.outcome, error.trail]),
    };
  }
  const kind = fc.constantFrom('walk', 'walk', 'walk', 'walk', 'write', 'write', 'pages', 'move', 'broken', 'embedded');
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(kind, fc.integer({ min: 1, max: 3 })), { minLength: 10, maxLength: 20 }),
      async (steps) => {
        const [on, off] = [await world(true), await world(false)];
        for (const step of steps) expect(await on.run(step)).toEqual(await off.run(step));
        expect(on.state).toEqual(off.state);
      },
    ),
    { seed: 15, numRuns: 15 },
  );
});
