import { mkdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { hal, json, links, serve } from '../support/server.js';
import { type Env, expectFailure, newUser, SAVED_AS } from './support.js';

const CONFIG = '.config/relway/config.json';

async function start() {
  const [user, server] = [newUser(), await serve({ '*': hal({ ok: true }) })];
  mkdirSync(user.path('.config/relway'), { recursive: true });
  const add = (...flags: string[]) => user.relway(['config', 'add', 'shop', server.url, ...flags]);
  const get = (flags: string[] = [], env?: Env) => user.relway(['get', '@shop', '--json', ...flags], '', env);
  const write = (api: object) => user.write(CONFIG, JSON.stringify({ version: 1, apis: { shop: api } }));
  return { user, server, add, get, write, sent: () => server.received.at(-1)!.headers };
}

test('a saved API is listed, used as @name by each command, and removed', async () => {
  const { user, server, add, sent } = await start();
  await add('-H', 'X-Tenant: 7', '--timeout', '2500ms', '--rate', '6000/m', '--max-size', '1MB');
  const shop = { url: server.url, headers: { 'x-tenant': '7' }, timeout: 2.5, rate: 100, maxSize: 1e6 };
  expect(JSON.parse(user.read(CONFIG))).toEqual({ version: 1, apis: { shop } });
  expect((await user.relway(['config', 'list'])).out).toContain(`@shop  ${server.url}`);

  for (const args of [['get', '@shop'], ['@shop'], ['map', '@shop'], ['types', '@shop'], ['diff', '@shop', '@shop']]) {
    server.received.length = 0;
    expect([args, (await user.relway(args)).code, sent()['x-tenant']]).toEqual([args, 0, '7']);
  }
  await user.relway(['get', '@shop//other.test/a?b']);
  expect(server.log().at(-1)).toBe('GET //other.test/a?b');

  expectFailure(await add(), 2, '--force');
  expectFailure(await user.relway(['get', '@shpo']), 2, 'Saved: @shop');
  await user.relway(['config', 'remove', '@shop']);
  expectFailure(await user.relway(['get', '@shop']), 2, 'relway config add shop');
});

test('secrets come from the variables that it names, and a flag outranks them', async () => {
  const { user, add, get, sent } = await start();
  await add('--bearer', '$SHOP_TOKEN', '-H', 'X-Shop: key $SHOP_KEY', '-H', 'X-Tenant: 7');
  const env = { SHOP_TOKEN: 'hush-token', SHOP_KEY: 'hush-key', RELWAY_TOKEN: 'other' };
  await get(['--record', user.path('a.har')], env);
  expect(sent()).toMatchObject({ authorization: 'Bearer hush-token', 'x-shop': 'key hush-key' });
  expect(user.read('a.har')).not.toContain('hush');
  expect((await get(['--replay', user.path('a.har')])).code).toBe(0);
  const written = await user.relway(['@shop', '-q', '--dry-run'], `send DELETE\nexport ${user.path('walk.ts')}`, env);
  expect(written.out + user.read('walk.ts')).not.toContain('hush');

  await get(['--user', 'ann:pw', '-H', 'x-shop: own']);
  expect(sent()).toMatchObject({ authorization: `Basic ${btoa('ann:pw')}`, 'x-shop': 'own', 'x-tenant': '7' });
  expectFailure(await get([], { SHOP_KEY: 'k' }), 2, 'SHOP_TOKEN');
});

test("a saved API's credentials go to its own origins alone", async () => {
  const { user, server, add } = await start();
  const other = await serve({ '*': hal({}) });
  server.routes['/'] = links({ other: other.url });
  await add('--token-command', 'echo t0ken');
  await user.relway(['get', '@shop', 'other']);
  expect([server, other].map(({ received }) => received[0]!.headers.authorization)).toEqual([
    'Bearer t0ken',
    undefined,
  ]);
});

test.each([
  ['--bearer', 'hush'],
  ['--user', 'ann:hush'],
  ['--user', 'hush:'],
  ['-H', 'Authorization: Token hush'],
  ['-H', 'Cookie: a=$A; b=hush'],
  ['--client-secret', 'hush$A'],
])('%s %s is not saved', async (...flags) => {
  const { user, add } = await start();
  const outcome = await add(...flags);
  expectFailure(outcome, 2, 'holds no secret');
  expect(outcome.err).not.toContain('hush');
  expect((await user.relway(['config', 'list'])).out).toBe('');
});

test("a variable's value stays out of errors and recordings when the server repeats it", async () => {
  const { user, server, add, get } = await start();
  server.routes['*'] = json({ title: 'The key hush-4711 has expired' }, {}, 403);
  await add('-H', 'X-Shop: key $SHOP_KEY');
  const { err } = await get(['--verbose', '--record', user.path('a.har')], { SHOP_KEY: 'hush-4711' });
  expect(err).toContain('The key [redacted] has expired');
  expect(err + user.read('a.har')).not.toContain('hush');
});

describe('a config file edited by hand', () => {
  test.each(SAVED_AS)('reads the same with %s', async (_, save) => {
    const { user, server, get, sent } = await start();
    const apis = { shop: { url: server.url, headers: { 'X-City': 'Malmö' }, timeout: 30 } };
    user.write(CONFIG, save(JSON.stringify({ version: 1, apis }, undefined, 2).replace(': 30', ': 30.0')));
    expect([(await get()).code, sent()['x-city']]).toEqual([0, 'Malmö']);
  });

  test.each([
    ['{"version": 1, "apis": {', 'not valid JSON'],
    ['{"version": 2, "apis": {}}', 'version 2'],
    ['[]', '"apis"'],
    ['{"version": 1, "apis": {\n"shop": {"url": "a"},\n"shop": {"url": "b"}}}', '"shop" twice (line 3, column 1)'],
  ])('is named and never overwritten when it holds %s', async (text, cause) => {
    const { user, add, get } = await start();
    user.write(CONFIG, text);
    for (const outcome of [await get(), await add(), await user.relway(['config', 'remove', 'shop'])]) {
      expectFailure(outcome, 1, cause);
      expect(outcome.err).toContain('config.json');
    }
    expect(user.read(CONFIG)).toBe(text);
  });

  test.each([
    [{ timeuot: 5 }, /"timeuot". Known: timeout/],
    [{ timeout: 'soon' }, /wrong "timeout"/],
    [{ trust: 'a.test' }, /wrong "trust"/],
    [{ bearer: 'hush' }, /holds a secret/],
  ])('has %j named, and its other APIs still work', async (settings, cause) => {
    const { user, server, get, write } = await start();
    write({ url: server.url, ...settings });
    expectFailure(await get(), 1, cause);
    await user.relway(['config', 'add', 'other', server.url]);
    expect((await user.relway(['get', '@other'])).code).toBe(0);
    expect(JSON.parse(user.read(CONFIG)).apis.shop).toMatchObject(settings);
  });
});
