import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { connect, failure, gate, listen, TRANSPORTS } from '../support/client.js';
import { hal, inTurn, links, reset, serve, stall } from '../support/server.js';

const OK = hal({ ok: true });

describe.each(TRANSPORTS)('retry over %s', (_, transport) => {
  test.each([...[408, 429, 500, 502, 503, 504].map((status) => ({ status })), reset])(
    'a read is repeated after %j',
    async (fault) => {
      const { api } = await connect({ '/': inTurn(fault, fault, OK) }, transport);
      expect((await api.root()).data).toEqual({ ok: true });
    },
  );

  test.each([
    ['GET', 503, 3],
    ['PUT', 503, 3],
    ['DELETE', 503, 3],
    ['POST', 503, 1],
    ['PATCH', 429, 1],
    ['GET', 501, 1],
    ['GET', 400, 1],
  ])('%s that gets %i is sent %i times', async (method, status, count) => {
    const { api, log } = await connect({ '/': { status } }, transport);
    expect([(await failure(api.root().send({ method }))).status, log().length]).toEqual([status, count]);
  });

  test.each([true, 'key-1'])('idempotencyKey %s lets a POST be repeated, with one key', async (idempotencyKey) => {
    const { api, received } = await connect({ '/': inTurn(reset, { status: 503 }, OK) }, transport);
    await api.root().send({ method: 'POST', idempotencyKey });
    const keys = received.map(({ headers }) => headers['idempotency-key']);
    expect(keys).toEqual(Array(3).fill(keys[0]));
    expect(keys[0]).toMatch(idempotencyKey === true ? /^[\da-f-]{36}$/ : 'key-1');
  });

  test('a POST that never left is repeated', async () => {
    const { api, close } = await connect({}, transport);
    await close();
    await failure(api.root().send({ method: 'POST' }));
    expect(api.stats().retries).toBe(2);
  });
});

/** The first wait that a response leads to. The client is closed rather than left to sit it out. */
async function firstDelay(headers: Record<string, string>, status = 429) {
  const { api } = await connect({ '/': { status, headers } });
  const retries = listen(api, 'retry');
  api.on('retry', () => api.close());
  await failure(api.root());
  return retries[0]?.delay;
}

test("Retry-After is obeyed in seconds, and as a date by the server's clock", async () => {
  expect(await firstDelay({ 'retry-after': '7' })).toBe(7000);
  expect(
    await firstDelay({ date: 'Mon, 01 Jan 2001 00:00:00 GMT', 'retry-after': 'Mon, 01 Jan 2001 00:00:09 GMT' }),
  ).toBe(9000);
  expect(await firstDelay({ 'retry-after': 'soon' })).toBe(1);
});

const date = 'Sun, 09 Sep 2001 01:46:40 GMT';

test.each([
  [429, { ratelimit: 'limit=10, remaining=0, reset=7' }],
  [429, { ratelimit: '"day";r=90;t=5000, "minute";r=0;t=7' }],
  [429, { 'ratelimit-reset': '7' }],
  [429, { 'x-ratelimit-reset': '7' }],
  [429, { 'x-ratelimit-reset': '1000000007', date }],
  [429, { 'x-rate-limit-reset': '1000000007000', date }],
  [429, { 'x-ratelimit-reset': '2001-09-09T01:46:47Z', date }],
  [429, { 'x-ratelimit-reset': '20', 'retry-after': '7' }],
  [403, { 'retry-after': '7' }],
  [403, { 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': '1000000007', date }],
] as [number, Record<string, string>][])('a %i with %j waits as told', async (status, headers) => {
  expect(await firstDelay(headers, status)).toBe(7000);
});

test('a quota that is not spent does not explain a 403 or a 503', async () => {
  const headers = { 'x-ratelimit-remaining': '41', 'x-ratelimit-reset': '7' };
  expect([await firstDelay(headers, 403), await firstDelay(headers, 503)]).toEqual([undefined, 1]);
});

test.each([
  ['DELETE', 404],
  ['PUT', 412],
])('a repeated %s that gets %i may have been applied by its first attempt', async (method, status) => {
  for (const first of [reset, { status: 504 }]) {
    const { api } = await connect({ '/': inTurn(first, { status }) });
    expect(await failure(api.root().send({ method }))).toMatchObject({ status, outcome: 'unknown' });
  }
});

test('a Retry-After beyond the cap fails at once, with the wait', async () => {
  const { api, log } = await connect({ '/': { status: 429, headers: { 'retry-after': '31' } } });
  expect([(await failure(api.root())).retryAfter, log().length]).toEqual([31_000, 1]);
});

test('waits double, within jitter, up to maxDelay', async () => {
  const { api } = await connect({ '/': { status: 503 } }, { retry: { limit: 4, delay: 8, maxDelay: 32 } });
  const retries = listen(api, 'retry');
  await failure(api.root());
  expect([8, 16, 32, 32].map((most, i) => retries[i]!.delay >= most / 2 && retries[i]!.delay <= most)).toEqual([
    true,
    true,
    true,
    true,
  ]);
});

test.each([stall, { status: 503, headers: { 'retry-after': '29' } }])(
  'a deadline bounds the whole walk, waits included',
  async (answer) => {
    const { api } = await connect({ '/': links({ x: '/x' }), '/x': answer }, { timeout: 60_000, deadline: 50 });
    expect(await failure(api.follow('x'))).toMatchObject({
      code: 'TIMEOUT',
      message: expect.stringContaining('deadline'),
    });
  },
);

describe('the breaker', () => {
  test('opens for one origin after the threshold', async () => {
    const other = await serve({ '/': OK });
    const { api, log } = await connect({ '/': { status: 500 } }, { retry: false });
    for (let i = 0; i < 5; i++) expect((await failure(api.root())).status).toBe(500);
    const error = await failure(api.root().send({ method: 'POST' }));
    expect([error.code, error.outcome, error.retryAfter > 0, log().length]).toEqual([
      'CIRCUIT_OPEN',
      'not-sent',
      true,
      5,
    ]);
    expect((await api.go(other.url)).status).toBe(200);
  });

  test("opens for one URL's 5xx without holding back the others, and closes after its probe", async () => {
    const { api, routes } = await connect({ '/bad': { status: 500 }, '*': OK });
    const states = listen(api, 'breaker');
    for (let i = 0; i < 2; i++) expect((await failure(api.go('/bad'))).status).toBe(500);
    expect((await api.go('/good')).status).toBe(200);
    expect((await failure(api.go('/bad'))).code).toBe('CIRCUIT_OPEN');

    routes['/bad'] = OK;
    vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 10_000 });
    onTestFinished(() => void vi.useRealTimers());
    expect((await api.go('/bad')).status).toBe(200);
    expect(states.map(({ scope, state }) => `${scope} ${state}`)).toEqual(['url open', 'url half-open', 'url closed']);
  });

  test('opens for the origin when as many URLs as the threshold give a 5xx', async () => {
    const { api } = await connect({ '*': { status: 503 } });
    for (let i = 0; i < 5; i++) expect((await failure(api.go(`/${i}`))).status).toBe(503);
    expect((await failure(api.go('/other'))).code).toBe('CIRCUIT_OPEN');
  });

  test('counts an attempt that the deadline ends', async () => {
    const { api } = await connect({ '/': stall }, { deadline: 50, breaker: { threshold: 2 } });
    const codes = [];
    for (let i = 0; i < 3; i++) codes.push((await failure(api.root())).code);
    expect(codes).toEqual(['TIMEOUT', 'TIMEOUT', 'CIRCUIT_OPEN']);
  });

  test('counts no 4xx, no abort, and no failure before a success', async () => {
    const { api } = await connect(
      { '/': inTurn({ status: 500 }, { status: 429 }, { status: 429 }, { status: 500 }, stall) },
      { retry: false, breaker: { threshold: 2 } },
    );
    const states = listen(api, 'breaker');
    for (let i = 0; i < 4; i++) await failure(api.root());
    await failure(api.root().get({ signal: AbortSignal.timeout(20) }));
    expect(states).toEqual([]);
  });

  test('does not open for old attempts that fail after a newer one has succeeded', async () => {
    const late = gate();
    const { api, log } = await connect(
      { '/': OK, '*': () => late.opened.then(() => ({ status: 500 })) },
      { retry: false, breaker: { threshold: 2 } },
    );
    const failing = ['/1', '/2'].map((path) => failure(api.go(path)));
    await expect.poll(log).toHaveLength(2);
    await api.root();
    late.open();
    await Promise.all(failing);
    expect((await api.root()).status).toBe(200);
  });

  test('lets one probe through when half open', async () => {
    const probe = gate();
    const { api } = await connect(
      { '*': inTurn(reset, reset, () => probe.opened.then(() => OK)) },
      { retry: false, breaker: { threshold: 1, cooldown: 0 } },
    );
    const states = listen(api, 'breaker');
    await failure(api.root());
    await failure(api.root());
    const first = api.go('/1').get();
    expect((await failure(api.go('/2'))).code).toBe('CIRCUIT_OPEN');
    probe.open();
    await first;
    expect(states.map(({ state }) => state)).toEqual(['open', 'half-open', 'open', 'half-open', 'closed']);
  });
});
