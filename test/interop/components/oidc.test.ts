import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { inspect } from 'node:util';
import { type ClientOptions, createClient, fileStore, type OAuth2Options, oauth2 } from 'relway';
import { openRecording } from 'relway/testing';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { listen } from '../servers/listen.js';
import { CLIENT, startOidc } from '../servers/oidc.js';
import { startRedis } from '../servers/redis.js';

// At each start, the provider warns that its keys and storage are for development.
vi.spyOn(console, 'warn').mockImplementation(() => {});

const SHORT = 3;
const LONG = 600;

/** The provider, and an API that asks it about each token. */
async function start(tokenSeconds: number) {
  const oidc = await startOidc(tokenSeconds);
  const served: { method?: string; token: string; status: number }[] = [];
  const server = await listen(
    createServer(async ({ method, headers }, response) => {
      const token = headers.authorization?.replace('Bearer ', '') ?? '';
      const found = await oidc.findToken(token);
      const status = found ? 200 : 401;
      served.push({ method, token, status });
      response.writeHead(status, { 'content-type': 'application/hal+json', 'cache-control': 'no-store' });
      response.end(JSON.stringify({ caller: found?.accountId ?? found?.clientId, scope: found?.scope }));
    }),
  );
  onTestFinished(async () => void (await Promise.all([oidc.close(), server.close()])));

  const clientWith = (auth: Partial<OAuth2Options> = {}, options: ClientOptions = {}) =>
    createClient(server.url, { auth: oauth2({ tokenUrl: oidc.tokenUrl, ...CLIENT, ...auth }), ...options });
  const lastToken = () => served.at(-1)!.token;
  const untilExpired = async () => {
    while (await oidc.findToken(lastToken())) await sleep(100);
    // The provider counts whole seconds, so it may drop a token before its `expires_in` is over.
    await sleep(1000);
  };
  return { oidc, server, served, clientWith, lastToken, untilExpired };
}

function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'relway-oidc-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

describe.each([
  ['undici', {}],
  ['fetch', { fetch }],
])('through %s', (_, transport) => {
  test.each(['header', 'body'] as const)(
    'client credentials go in the %s, and the token is kept',
    async (clientAuth) => {
      const { oidc, clientWith } = await start(LONG);
      const api = clientWith({ clientAuth, scope: 'invoices' }, transport);
      await api.root();
      expect((await api.root()).data).toEqual({ caller: 'billing', scope: 'invoices' });
      expect(oidc.grants).toEqual(['client_credentials']);
    },
  );

  test('an expired token is renewed before it is sent', async () => {
    const { oidc, served, clientWith, untilExpired } = await start(SHORT);
    const api = clientWith({}, transport);
    await api.root();
    await untilExpired();
    await api.root();
    expect(served.map(({ status }) => status)).toEqual([200, 200]);
    expect(oidc.grants).toEqual(['client_credentials', 'client_credentials']);
  });

  test('a revoked token costs one refresh for all waiting writes, and each is applied once', async () => {
    const { oidc, served, clientWith, lastToken } = await start(LONG);
    const api = clientWith({ refreshToken: await oidc.logIn('ann') }, transport);
    await api.root();
    await (await oidc.findToken(lastToken())).destroy();

    const results = await Promise.all(Array.from({ length: 20 }, () => api.root().send({ method: 'POST' })));
    expect(results.map(({ data }) => data.caller)).toEqual(Array(20).fill('ann'));
    expect(oidc.grants).toEqual(['refresh_token', 'refresh_token']);
    const writes = served.filter(({ method }) => method === 'POST');
    expect([200, 401].map((wanted) => writes.filter(({ status }) => status === wanted).length)).toEqual([20, 20]);
  });
});

test('steady traffic never fails while tokens expire and refresh tokens rotate', async () => {
  const { oidc, served, clientWith } = await start(SHORT);
  const api = clientWith({ refreshToken: await oidc.logIn('ann') });
  let writes = 0;
  const work = async () => {
    for (; oidc.grants.length < 3; writes++) {
      await api.root().send({ method: 'POST' });
      await sleep(50);
    }
  };
  await Promise.all(Array.from({ length: 5 }, work));
  // A refresh token that is used twice would show as invalid_grant.
  expect(new Set(oidc.grants)).toEqual(new Set(['refresh_token']));
  expect(served.filter(({ status }) => status === 200)).toHaveLength(writes);
});

test('a store carries the rotated refresh token across a restart, and without one it is spent', async () => {
  const { oidc, clientWith, untilExpired } = await start(SHORT);
  const refreshToken = await oidc.logIn('ann');
  const folder = scratchFolder();
  await clientWith({ refreshToken, store: fileStore(folder) }).root();
  await untilExpired();
  expect((await clientWith({ refreshToken, store: fileStore(folder) }).root()).data.caller).toBe('ann');

  await expect(clientWith({ refreshToken }).root().get()).rejects.toMatchObject({ problem: { code: 'invalid_grant' } });
  expect(oidc.grants).toEqual(['refresh_token', 'refresh_token', 'invalid_grant']);
});

describe('two processes with one Redis', () => {
  /** Gives who each read was served for, or its error, until 50 tokens have ended or a read has failed. */
  async function readThroughExpiries(isLocked: boolean) {
    const { oidc, server, lastToken } = await start(LONG);
    const redis = await startRedis();
    onTestFinished(redis.close);
    const refreshToken = await oidc.logIn('ann');
    const settings = { root: server.url, redis: redis.url, isLocked, tokenUrl: oidc.tokenUrl, ...CLIENT, refreshToken };
    const workers = [1, 2].map(() =>
      fork(join(import.meta.dirname, 'oidc-worker.ts'), [JSON.stringify(settings)], { execArgv: ['--import', 'tsx'] }),
    );
    onTestFinished(() => workers.forEach((worker) => void worker.kill()));
    const answers = () => Promise.all(workers.map(async (worker) => (await once(worker, 'message'))[0]));
    await answers();

    const results = new Set<string>();
    for (let expiries = 0; expiries <= 50; expiries++) {
      for (const worker of workers) worker.send('read');
      for (const answer of await answers()) results.add(answer);
      if (results.has('invalid_grant')) break;
      // Ending the token at the provider spares the wait, and makes both processes renew at the same moment.
      await (await oidc.findToken(lastToken()))?.destroy();
    }
    return { results, grants: oidc.grants };
  }

  test('keep the grant through 50 expiries with a lock, at one renewal each', async () => {
    expect(await readThroughExpiries(true)).toEqual({
      results: new Set(['ann']),
      grants: Array(51).fill('refresh_token'),
    });
  });

  test('lose it without one', async () => {
    expect((await readThroughExpiries(false)).grants).toContain('invalid_grant');
  });
});

test("a wrong secret gives the provider's reason, once, and is not repeated in the error", async () => {
  const { oidc, served, clientWith } = await start(LONG);
  const error = await clientWith({ clientSecret: 'not-the-s3cret' })
    .root()
    .send({ method: 'POST' })
    .catch((error) => error);
  expect(error).toMatchObject({ status: 401, outcome: 'not-sent', problem: { code: 'invalid_client' } });
  expect(inspect(error, { depth: null })).not.toContain('not-the-s3cret');
  expect([oidc.grants, served]).toEqual([['invalid_client'], []]);
});

test('a recording holds none of its tokens, and replays when both servers are gone', async () => {
  const { oidc, server, clientWith, lastToken } = await start(LONG);
  const file = join(scratchFolder(), 'oidc.har');
  const refreshToken = await oidc.logIn('ann');
  const recording = await openRecording(file, { mode: 'record' });
  const live = await clientWith({ refreshToken }, { middleware: recording.middleware }).root();
  await recording.save();
  await Promise.all([oidc.close(), server.close()]);

  expect(oidc.issued).toContain(lastToken());
  for (const secret of [refreshToken, 's3cret', ...oidc.issued])
    expect(readFileSync(file, 'utf8')).not.toContain(secret);
  const { middleware } = await openRecording(file, { mode: 'replay' });
  expect((await clientWith({ refreshToken: 'any', clientSecret: 'any' }, { middleware }).root()).data).toEqual(
    live.data,
  );
});
