import { mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { bearer, type ClientOptions, createClient, fileStore } from 'relway';
import { expect, onTestFinished, test } from 'vitest';
import { connect, failure, listen } from '../support/client.js';
import { hal, links, serve } from '../support/server.js';

const MINUTE = { 'cache-control': 'max-age=60' };
const timeout = 20_000;

test('entries are shared by clients with one credential, and hold no secret', async () => {
  const { url, log } = await serve({
    '/': hal({}, { ...MINUTE, 'set-cookie': 'id=cookie-secret' }),
    '/echo': ({ headers }) => hal({ you: headers.authorization }, MINUTE),
  });
  const store = new Map<string, string>();
  const as = (options: ClientOptions) =>
    createClient(`${url}?api_key=url-secret`, { ...options, cache: { store, timeout } });
  for (const token of ['alice-secret', 'alice-secret', 'bob-secret']) await as({ auth: bearer(token) }).root();
  for (const options of [{ headers: { 'x-tenant': 'tenant-secret' } }, {}]) await as(options).root();
  expect(log()).toHaveLength(4);

  await as({ auth: bearer('alice-secret') }).go('/echo');
  const values = [...store.values()].map((text) => JSON.parse(text));
  const bodies = values.flatMap(({ entries }) => entries.map(({ body }: any) => atob(body)));
  expect(`${[...store]}${bodies}`).not.toContain('secret');
  expect(new Set(values.map(({ version }) => version))).toEqual(new Set([1]));
});

test('a credential that middleware adds is kept out of a store until there is a partition', async () => {
  const store = new Map();
  const middleware = (request: any, next: any) =>
    next({ ...request, headers: { ...request.headers, authorization: 'Signed x' } });
  const { api, url } = await connect({ '/': hal({}, MINUTE) }, { middleware, cache: { store, timeout } });
  const warnings = listen(api, 'warning');
  await api.root();
  expect([store.size, warnings[0]?.message]).toEqual([0, expect.stringContaining('cache.partition')]);
  await createClient(url, { middleware, cache: { store, timeout, partition: 'alice' } }).root();
  expect(store.size).toBe(1);
});

const down = () => Promise.reject(new Error('store down'));
const never = () => new Promise(() => {});
test.each([
  ['store down', { get: down, set: down, delete: down }],
  ['no answer', { get: never, set: never, delete: never }],
  ['corrupt', { get: () => '{"version":1,"entr', set() {}, delete() {} }],
  ['corrupt', { get: () => '{"version":1,"sha256":"","entries":[]}', set() {}, delete() {} }],
  ['version 2', { get: () => '{"version":2}', set() {}, delete() {} }],
])('a store that fails is a miss and a warning: %s', async (cause, store) => {
  const { api } = await connect({ '/': hal({ n: 1 }, MINUTE) }, { cache: { store, timeout: 20 } });
  const warnings = listen(api, 'warning');
  expect([(await api.root()).data, (await api.root().send({ method: 'PUT' })).status]).toEqual([{ n: 1 }, 200]);
  expect(warnings[0]).toMatchObject({ code: 'STORE_FAILED', message: expect.stringContaining(cause) });
});

test('offline serves what a fileStore has, marked stale', async () => {
  const parent = mkdtempSync(join(tmpdir(), 'relway-'));
  onTestFinished(() => rmSync(parent, { recursive: true }));
  const folder = join(parent, 'cache');
  const options = () => ({ retry: false, cache: { store: fileStore(folder), offline: true, timeout } });
  const { api, url, close } = await connect(
    { '/': links({ x: '/x', y: '/y' }), '/x': hal({ n: 1 }), '/y': hal({}, { 'cache-control': 'no-store' }) },
    options(),
  );
  expect((await Promise.all([api.follow('x'), api.follow('y')])).map(({ stale }) => stale)).toEqual([false, false]);
  await close();

  const later = createClient(url, options());
  expect(await later.follow('x')).toMatchObject({ data: { n: 1 }, stale: true });
  expect((await failure(later.follow('y'))).code).toBe('NETWORK_ERROR');
  const modes = ['.', ...readdirSync(folder)].map((name) => statSync(join(folder, name)).mode & 0o777);
  expect(modes).toEqual([0o700, 0o600, 0o600]);
});
