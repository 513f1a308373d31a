import { afterEach, describe, expect, test, vi } from 'vitest';
import { connect, TRANSPORTS } from '../../support/client.js';
import { hal, inTurn, links } from '../../support/server.js';

const MINUTE = { 'cache-control': 'max-age=60' };
const skip = (seconds: number) => vi.setSystemTime(Date.now() + seconds * 1000);
afterEach(() => vi.useRealTimers());

test.each([
  [{ 'cache-control': 'note="no-store, max-age=0", max-age=60' }, true],
  [{ 'cache-control': 'note="max-age=60"' }, false],
  [{ 'cache-control': 'max-age=60, max-age=0' }, true],
  [{ ...MINUTE, age: 'soon' }, true],
  [{ ...MINUTE, age: '90, 0' }, false],
  [{ expires: 'Thursday, 18-Aug-44 02:01:18 GMT' }, true],
  [{ expires: 'Mon Aug  8 02:01:18 2050' }, true],
  [{ expires: 'Thu, 18 Aug 2050 02:01:18 UTC' }, false],
])('%j is fresh: %s', async (headers, isFresh) => {
  const { api } = await connect({ '/': hal({}, headers) });
  await api.root();
  expect((await api.root()).fromCache).toBe(isFresh);
});

test.each([
  ['max-age=30', true],
  ['max-age=10', false],
  ['min-fresh=30', true],
  ['min-fresh=50', false],
])("a request's %s accepts a copy that is 20 of 60 s old: %s", async (directive, isAccepted) => {
  const { api } = await connect({ '/': hal({}, MINUTE) });
  await api.root();
  skip(20);
  expect((await api.root().get({ headers: { 'cache-control': directive } })).fromCache).toBe(isAccepted);
});

test("a hit states its age, which includes the time in transit, and has none of the connection's headers", async () => {
  skip(0);
  const { api } = await connect({
    '/': () => skip(5) && hal({}, { ...MINUTE, age: '10', connection: 'x-hop', 'x-hop': '1' }),
  });
  await api.root();
  skip(20);
  const { headers } = await api.root();
  expect([headers.get('age'), headers.get('x-hop')]).toEqual(['35', null]);
});

describe.each(TRANSPORTS)('behind a CDN, over %s', (_, transport) => {
  test.each([true, false])('refresh() asks for the origin (cache: %s)', async (cache) => {
    const { api, received } = await connect({ '/': hal({}, { ...MINUTE, etag: '"1"' }) }, { ...transport, cache });
    await (await api.root()).refresh();
    expect(received.map(({ headers }) => headers['cache-control'])).toEqual([
      undefined,
      cache ? 'max-age=0' : 'no-cache',
    ]);
  });

  test('healing gets past its copy of an old link', async () => {
    const { api } = await connect(
      {
        '/': ({ headers }) => links({ x: headers['cache-control'] === 'no-cache' ? '/new' : '/old' }, MINUTE),
        '/old': inTurn(hal({}), { status: 404 }),
        '/new': hal({ n: 2 }),
      },
      transport,
    );
    await api.follow('x');
    expect((await api.follow('x')).data).toEqual({ n: 2 });
  });
});
