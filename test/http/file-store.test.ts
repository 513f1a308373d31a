import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { createClient, fileStore } from 'relway';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { connect, failure, listen } from '../support/client.js';
import { hal } from '../support/server.js';

afterEach(() => vi.useRealTimers());

function scratch(): string {
  const folder = mkdtempSync(join(tmpdir(), 'relway-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

const sizeOf = (folder: string) =>
  readdirSync(folder).reduce(
    (sum, name) => sum + (statSync(join(folder, name), { throwIfNoEntry: false })?.size ?? 0),
    0,
  );

test('what has expired is gone, and a later write deletes its file', async () => {
  const folder = scratch();
  const store = fileStore(folder);
  writeFileSync(join(folder, 'notes.txt'), 'not ours');
  await store.set('brief', 'a', 60_000);
  await store.set('lasting', 'b');
  await store.set('relway-token-1', 'c', 60_000);
  const values = () => Promise.all(['brief', 'lasting', 'relway-token-1'].map((key) => store.get(key)));
  expect(await values()).toEqual(['a', 'b', 'c']);

  vi.setSystemTime(Date.now() + 61_000);
  expect(await values()).toEqual([undefined, 'b', 'c']);
  await store.set('lasting', 'd');
  await expect.poll(() => readdirSync(folder)).toHaveLength(3);
});

test.each([false, true])('maxBytes costs the oldest entries and never a token (offline: %s)', async (offline) => {
  const folder = scratch();
  const store = fileStore(folder, { maxBytes: 50_000 });
  await store.set('relway-token-1', '{"version":1,"token":"t"}');
  const middleware = () => ({ status: 200, headers: { 'cache-control': 'max-age=60' }, body: new Uint8Array(3000) });
  const api = createClient('http://api.test/', { middleware, cache: { store, offline, timeout: 20_000 } });
  for (let n = 0; n < 40; n++) await api.go(`/${n}`);

  await expect.poll(() => sizeOf(folder)).toBeLessThanOrEqual(50_000);
  expect([(await api.go('/39')).fromCache, (await api.go('/0')).fromCache]).toEqual([true, false]);
  expect(await store.get('relway-token-1')).toBe('{"version":1,"token":"t"}');
});

test('a value comes back as it was, even one that looks like a file of the store', async () => {
  const folder = scratch();
  const store = fileStore(folder);
  await store.set('first', 'é "quoted"\n', 60_000);
  const file = readFileSync(join(folder, readdirSync(folder)[0]!), 'utf8');
  await store.set('second', file);
  expect([await store.get('first'), await store.get('second')]).toEqual(['é "quoted"\n', file]);
});

test('a folder written by 0.1.0 opens', async () => {
  const folder = scratch();
  writeFileSync(
    join(folder, 'e385b79acb3df53c3a7173a633066ddcbd8c2204f9732158b18f4f04e78c4a56.json'),
    '{"version":1,"sha256":"6749d178f87d6e247c5cb554a7d0f099bda6cf319e4083980ef5b11e22aa3eb3","entries":[{"variant":"85af9837cf84fd4528809c8deca37d12fc85bdb895983fd99d22ae89e0d26a03","receivedAt":1797877427066,"status":200,"headers":{"content-type":"application/hal+json","cache-control":"max-age=2000000000"},"body":"eyJuIjoxfQ=="}]}',
  );
  const api = createClient('http://api.test/', {
    headers: { 'x-api-key': 'key-of-the-shop' },
    middleware: () => Promise.reject(new Error('The server was asked.')),
    cache: { store: fileStore(folder), timeout: 20_000 },
  });
  expect(await api.root()).toMatchObject({ data: { n: 1 }, fromCache: true, stale: false });
});

test.each<[string, (text: string) => string]>([
  ['cut short', (text) => text.slice(0, -9)],
  ['emptied', () => ''],
  ['reformatted by an editor', (text) => `\ufeff${JSON.stringify(JSON.parse(text), null, 2).replaceAll('\n', '\r\n')}`],
])('files that were %s give a warning, and are replaced', async (_, damage) => {
  const folder = scratch();
  const cache = { store: fileStore(folder), timeout: 20_000 };
  const { api } = await connect({ '/': hal({ n: 1 }, { 'cache-control': 'max-age=60' }) }, { cache });
  await api.root().send({ method: 'PUT' });
  await api.root();
  for (const name of readdirSync(folder))
    writeFileSync(join(folder, name), damage(readFileSync(join(folder, name), 'utf8')));

  const warnings = listen(api, 'warning');
  expect(await api.root()).toMatchObject({ data: { n: 1 }, fromCache: false });
  expect(warnings[0]?.code).toBe('STORE_FAILED');
  await api.root();
  expect((await api.root()).fromCache).toBe(true);
});

test('a wrong bound is refused', async () => {
  expect(await failure(() => fileStore('x', { maxBytes: -1 }))).toMatchObject({ option: 'maxBytes' });
});

test('lock admits one holder at a time, and is released when the work fails', async () => {
  const folder = scratch();
  let count = 0;
  const increment = async () => {
    const before = count;
    await sleep(2);
    count = before + 1;
    throw new Error('failed');
  };
  const results = await Promise.allSettled(Array.from({ length: 6 }, () => fileStore(folder).lock('key', increment)));
  expect([count, readdirSync(folder)]).toEqual([6, []]);
  expect(results).toMatchObject(Array(6).fill({ reason: { message: 'failed' } }));
});

test.each<[string, (file: string) => void]>([
  [
    'has died',
    (file) => {
      writeFileSync(file, readFileSync(file, 'utf8').replace(/^\d+/, String(spawnSync(process.execPath, ['-v']).pid)));
      // A time in the future rules out a takeover by age.
      utimesSync(file, 2 ** 31 - 1, 2 ** 31 - 1);
    },
  ],
  ['has been silent for long', (file) => utimesSync(file, 0, 0)],
])('a lock whose holder %s is taken over', async (_, abandon) => {
  const [source, folder] = [scratch(), scratch()];
  await fileStore(source).lock('key', async () => cpSync(source, folder, { recursive: true }));
  const lock = join(folder, readdirSync(folder)[0]!);
  abandon(join(lock, readdirSync(lock)[0]!));
  expect(await fileStore(folder).lock('key', async () => 'mine')).toBe('mine');
});
