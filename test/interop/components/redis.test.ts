import { execFileSync, fork } from 'node:child_process';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, onTestFinished, test } from 'vitest';
import { listen } from '../servers/listen.js';
import type { Server } from '../servers/process.js';
import { startRedis } from '../servers/redis.js';

const ANN = 'token-of-ann-5f1c9d';
const BOB = 'token-of-bob-82e7a4';

let redis: Server;
let api: Server;
let seen: string[];
let count: number;

beforeEach(async () => {
  seen = [];
  count = 0;
  redis = await startRedis();
  api = await listen(
    createServer(({ method, url, headers }, response) => {
      seen.push(`${method} ${url}`);
      if (method === 'POST') count += 1;
      const reader = headers.authorization?.includes(ANN) ? 'ann' : 'bob';
      const document =
        url === '/'
          ? { _links: { counter: { href: '/counter' } } }
          : { count, reader, _templates: { add: { method: 'POST', target: '/counter/additions' } } };
      response.writeHead(200, { 'content-type': 'application/prs.hal-forms+json', 'cache-control': 'max-age=3600' });
      response.end(JSON.stringify(document));
    }),
  );
});
afterEach(() => Promise.all([api?.close(), redis?.close()]));

function startWorker(token = ANN) {
  const script = join(import.meta.dirname, 'redis-worker.ts');
  const child = fork(script, [api.url, redis.url, token], { execArgv: ['--import', 'tsx'] });
  onTestFinished(() => void child.kill('SIGKILL'));
  const died = new Promise((_, reject) =>
    child.once('exit', (code) => reject(new Error(`The worker exited: ${code}`))),
  );
  died.catch(() => {});
  return async (task: 'read' | 'add' | 'warnings') => {
    const answered = new Promise((resolve) => child.once('message', resolve));
    child.send(task);
    const { result, error }: any = await Promise.race([answered, died]);
    if (error) throw new Error(error);
    return result;
  };
}

const askRedis = (...command: string[]) =>
  execFileSync('redis-cli', ['-u', redis.url, ...command], { encoding: 'utf8' }).trim();
const storedKeys = () => askRedis('keys', '*').split('\n').filter(Boolean);

test("one process is served from the other's entries, and sees its writes", async () => {
  const [first, second] = [startWorker(), startWorker()];
  expect(await first('read')).toMatchObject({ count: 0 });
  expect(await second('read')).toMatchObject({ count: 0 });
  expect(seen).toEqual(['GET /', 'GET /counter']);

  await first('add');
  expect(await second('read')).toMatchObject({ count: 1 });
  expect(seen.slice(2)).toEqual(['POST /counter/additions', 'GET /counter']);
  expect([await first('warnings'), await second('warnings')]).toEqual([[], []]);
});

test('entries are apart for each credential, hold no secret, carry a version and expire', async () => {
  const [ann, bob] = [startWorker(ANN), startWorker(BOB)];
  expect(await ann('read')).toMatchObject({ reader: 'ann' });
  expect(await bob('read')).toMatchObject({ reader: 'bob' });

  expect(storedKeys()).toHaveLength(4);
  for (const key of storedKeys()) {
    const value = askRedis('get', key);
    expect(key + value).not.toContain('token-of');
    expect(JSON.parse(JSON.parse(value).value).version).toBe(1);
    expect(Number(askRedis('ttl', key))).toBeGreaterThan(3000);
  }
});

test('a corrupt entry is a miss and a warning', async () => {
  const worker = startWorker();
  await worker('read');
  for (const key of storedKeys()) askRedis('set', key, askRedis('get', key).slice(0, 100));
  expect(await worker('read')).toMatchObject({ count: 0 });
  expect(seen).toEqual(['GET /', 'GET /counter', 'GET /', 'GET /counter']);
  expect(await worker('warnings')).toEqual(['STORE_FAILED']);
});

test('a Redis that stops answering is a miss and a warning', async () => {
  const worker = startWorker();
  await worker('read');
  askRedis('client', 'pause', '600000');
  expect(await worker('read')).toMatchObject({ count: 0 });
  expect(seen).toEqual(['GET /', 'GET /counter', 'GET /', 'GET /counter']);
  expect(await worker('warnings')).toEqual(['STORE_FAILED']);
});

test('both processes work on when Redis is killed mid-run, and use it again when it is back', async () => {
  const workers = [startWorker(), startWorker()];
  await Promise.all(workers.map((worker) => worker('read')));

  let killed: Promise<void> | undefined;
  await Promise.all(
    workers.map(async (worker) => {
      for (let round = 0; round < 40; round++) {
        if (count >= 20) killed ??= redis.close();
        await worker('add');
      }
    }),
  );
  await killed;
  expect(count).toBe(80);
  for (const worker of workers) {
    expect(await worker('read')).toMatchObject({ count: 80 });
    expect(await worker('warnings')).toEqual(['STORE_FAILED']);
  }

  redis = await startRedis(redis.url);
  const requestsForReads = async () => {
    const before = seen.length;
    for (const worker of workers) expect(await worker('read')).toMatchObject({ count: 80 });
    return seen.length - before;
  };
  await expect.poll(requestsForReads, { timeout: 30_000, interval: 250 }).toBe(0);
});
