import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { apiKey, basic, bearer, createClient, oauth2 } from 'relway';
import { expect, test } from 'vitest';
import { failure, ROOT } from './support/client.js';
import { hal, serve } from './support/server.js';

test.each([
  [{ timeout: -1 }, 'timeout'],
  [{ timeout: '5' }, 'timeout'],
  [{ timeuot: 5 }, 'timeuot'],
  [{ retry: { limit: 1.5 } }, 'retry.limit'],
  [{ retry: 3 }, 'retry'],
  [{ breaker: { threshold: 0 } }, 'breaker.threshold'],
  [{ cache: { store: {} } }, 'cache.store'],
  [{ concurrency: 0 }, 'concurrency'],
  [{ limits: { depth: Number.NaN } }, 'limits.depth'],
  [{ auth: 'token' }, 'auth'],
  [{ headers: { 'a b': 'c' } }, 'headers'],
  [{ headers: { a: '\n' } }, 'headers.a'],
  [{ trustedOrigins: ['api.test'] }, 'trustedOrigins[0]'],
  [{ trustedOrigins: ROOT }, 'trustedOrigins'],
  [{ middleware: [1] }, 'middleware[0]'],
  [{ formats: [{ name: 'x', mediaTypes: [] }] }, 'formats[0].read'],
  [{ logger: {} }, 'logger'],
  [{ fetch, dispatcher: { dispatch() {} } }, 'dispatcher'],
  [{ auth: bearer('t'), headers: { Authorization: 'x' } }, 'headers.authorization'],
  [{ rewrite: { 'app:8080': 'https://shop.test/' } }, 'rewrite'],
  [{ rewrite: { 'http://app/': 'https://shop.test/?a' } }, 'rewrite'],
  [{ rewrite: new Map() }, 'rewrite'],
  [{ linkBase: '/api' }, 'linkBase'],
  [{ rateLimit: {} }, 'rateLimit.perSecond'],
  [{ rateLimit: { perSecond: 0 } }, 'rateLimit.perSecond'],
  [{ cookies: 'a=1' }, 'cookies'],
  [{ cookies: true, headers: { Cookie: 'a=1' } }, 'headers.cookie'],
  [null, 'options'],
])('%j is refused, naming %s', async (options, option) => {
  expect(await failure(() => createClient(ROOT, options as never))).toMatchObject({
    code: 'INVALID_OPTION',
    option,
    message: expect.stringContaining(option),
  });
});

const api: any = createClient(ROOT, { middleware: () => ({ status: 500, headers: {}, body: new Uint8Array() }) });
test.each([
  () => createClient('api.test'),
  () => createClient(undefined as never),
  () => bearer(undefined as never),
  () => bearer('a\nb'),
  () => basic('a:b', 'c'),
  () => apiKey('a b', 'c'),
  () => oauth2({ tokenUrl: '/token', clientId: 'a' }),
  () => oauth2({ tokenUrl: ROOT, clientId: 'a', lock: (_, work) => work() }),
  () => api.on('reqest', () => {}),
  () => api.go(),
  () => api.follow(),
  () => api.follow('a', { id: 1 }),
  () => api.root().get({ signal: 1 }),
  () => api.root().get(null),
  () => api.root().pages({ timeout: 0 }).next(),
  () => api.root().submit('a', {}, { wait: 'yes' }),
  () => api.root().submit(),
])('%s gives INVALID_OPTION', async (work) => {
  expect((await failure(work)).code).toBe('INVALID_OPTION');
});

test('a script ends when its work is done, with its client unclosed', async () => {
  const { url } = await serve({ '/': hal({}) });
  const script = `
    import { createClient } from 'relway';
    await createClient(process.argv[1], { timeout: 600000, deadline: 600000, cache: { store: new Map(), timeout: 600000 } }).root();
    await new Promise(setImmediate);
    console.log(process.getActiveResourcesInfo().filter((kind) => /Timeout|TCP/.test(kind)));`;
  const { stdout } = await promisify(execFile)(process.execPath, ['--input-type=module', '-e', script, url]);
  expect(stdout.trim()).toBe('[]');
});
