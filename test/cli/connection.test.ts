import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { hal, links, serve } from '../support/server.js';
import { shopServer } from './shop.js';
import { demoServer, type Env, expectFailure, expectOwnerOnly, jsonLines, newUser } from './support.js';

test('credentials come from a flag, the URL or the environment, and are never printed', async () => {
  const [{ relway }, shop] = [newUser(), await shopServer()];
  const basic = `Basic ${btoa('ann:se:cret@')}`;
  const ways: [string[], Env, string][] = [
    [['get', shop.url, '--bearer', 'secret-1'], { RELWAY_TOKEN: 'other' }, 'Bearer secret-1'],
    [['--bearer', 'secret-1', 'get', shop.url], {}, 'Bearer secret-1'],
    [[shop.url], { RELWAY_TOKEN: 'secret-2\n' }, 'Bearer secret-2'],
    [['get', shop.url, '-H', 'Authorization: Token secret-3'], { RELWAY_TOKEN: 'other' }, 'Token secret-3'],
    [['get', shop.url, '--user', 'ann:se:cret@'], {}, basic],
    [['get', shop.url, '--user', 'ann'], { RELWAY_PASSWORD: 'se:cret@' }, basic],
    [['get', shop.url.replace('//', '//ann:se%3Acret%40@')], {}, basic],
  ];
  for (const [args, env, header] of ways) {
    const { code, out, err } = await relway([...args, '--verbose'], '', env);
    expect([code, shop.received.pop()!.headers.authorization]).toEqual([0, header]);
    expect(err).toContain(`GET ${shop.url}`);
    expect(out).toMatch(/^200 OK/);
    expect(out + err).not.toContain('cret');
  }
});

test('another origin gets credentials and headers only with --trust', async () => {
  const other = await serve({
    '/': ({ headers }) => hal({ key: headers['x-key'] }, {}, headers.authorization ? 200 : 401),
  });
  const [{ relway }, { url }] = [newUser(), await serve({ '/': links({ other: other.url }) })];
  const args = ['get', url, 'other', '--json', '--bearer', 'token-4711', '-H', 'X-Key: k'];
  expectFailure(await relway(args), 1, `${other.origin} is another origin. --trust lets it have them.`);
  expect(other.received[0]!.headers['x-key']).toBeUndefined();
  expect(JSON.parse((await relway([...args, '--trust', other.origin])).out)).toEqual({ key: 'k' });
});

test('the proxy variables are obeyed', async () => {
  const [proxy, server] = [await serve({ '*': hal({ via: 'proxy' }) }), await serve({ '/': hal({ via: 'server' }) })];
  const { relway } = newUser();
  const via = async (env: Env) => JSON.parse((await relway(['get', server.url, '--json'], '', env)).out).via;

  expect(await via({ http_proxy: proxy.url })).toBe('proxy');
  expect(proxy.log()).toEqual([`GET ${server.url}`]);
  expect(await via({ ALL_PROXY: new URL(proxy.url).host })).toBe('proxy');
  expect(await via({ HTTP_PROXY: proxy.url.replace('//', '//ann:pw@') })).toBe('proxy');
  expect(proxy.received.at(-1)!.headers['proxy-authorization']).toBe(`Basic ${btoa('ann:pw')}`);
  expect(await via({ https_proxy: proxy.url })).toBe('server');
  expect(await via({ http_proxy: proxy.url, no_proxy: 'localhost,127.0.0.1' })).toBe('server');
  expectFailure(
    await relway(['get', server.url], '', { http_proxy: 'http://a:hunter2@' }),
    1,
    /http_proxy is not the URL/,
  );

  // The demo's server is in the same process, where no proxy could reach it.
  expect((await relway(['demo'], 'follow questions', { http_proxy: proxy.url })).out).toContain('Tea or coffee?');

  await proxy.close();
  expectFailure(await relway(['get', server.url], '', { http_proxy: proxy.url }), 1, /refused.*proxy/is);
});

test('--offline keeps copies for their owner alone, and uses them once the server is gone', async () => {
  const [user, shop] = [newUser(), await shopServer()];
  const get = (token: string, ...words: string[]) => user.relway(['get', shop.url, ...words, '--bearer', token]);
  const online = await get('token-4711', 'orders', '--items', 'order', '--offline');
  await shop.close();

  const offline = await get('token-4711', 'orders', '--items', 'order', '--offline');
  expect(offline).toEqual({ code: 0, out: online.out, err: expect.stringContaining('stale copy') });
  expect(jsonLines(offline.out)).toHaveLength(2);
  expect((await get('token-4711', '--offline', '--json')).err).toMatch(/^warning: /);
  expectFailure(await get('another-token', '--offline'), 1, /refused.*no copy/);

  expectOwnerOnly(user);
  expect(JSON.stringify(user.stored())).not.toContain('token-4711');
});

test('--record writes a HAR without secrets, which --replay answers from with no server', async () => {
  const [user, shop] = [newUser(), await shopServer()];
  const file = user.path('walk.har');
  const walk = (...flags: string[]) =>
    user.relway([shop.url, '--bearer', 'secret-1', ...flags], 'do login user=ann pin=secret-2\nfollow orders');
  const recorded = await walk('--record', file);
  const har = readFileSync(file, 'utf8');
  expect(JSON.parse(har).log).toMatchObject({ version: '1.2', entries: { length: 3 } });
  expect(har).not.toContain('secret-');

  await shop.close();
  expect(await walk('--replay', file)).toEqual({ code: 0, out: recorded.out, err: '' });
  expectFailure(await user.relway(['get', shop.url, 'logo', '--replay', file]), 1, /GET .*\/logo/);
  expectFailure(await user.relway(['get', shop.url, '--replay', user.path('none.har')]), 1, 'none.har');
  expectFailure(
    await user.relway(['get', shop.url, '--replay', user.write('cut.har', har.slice(0, 200))]),
    1,
    'cut.har',
  );
});

test('a run that fails is recorded too', async () => {
  const [user, { url }] = [newUser(), await demoServer()];
  const args = ['get', url, 'questions', 'nope'];
  const failed = await user.relway([...args, '--record', user.path('failed.har')]);
  expectFailure(failed, 1, 'nope');
  expect(await user.relway([...args, '--replay', user.path('failed.har')])).toEqual(failed);
});
