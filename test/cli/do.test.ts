import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { siren } from '../support/server.js';
import { contentOf, PNG, shopServer, writesTo } from './shop.js';
import { demoServer, expectFailure, newUser, SAVED_AS } from './support.js';

test('do follows rels and submits, also when the server finishes later', async () => {
  const [{ relway }, demo] = [newUser(), await demoServer()];
  demo.evolve('async-create');
  const values = ['question=Tabs?', 'choices=yes', 'choices=no'];
  const created = await relway(['do', demo.url, 'questions', '--action', 'create', ...values, '--json']);
  expect({ ...created, out: JSON.parse(created.out) }).toEqual({
    code: 0,
    out: { id: 13, question: 'Tabs?', votes: 0 },
    err: '',
  });

  const route = ['questions', 'last', 'questions', 'id=13', 'choices', 'choice=no'];
  expect((await relway(['do', demo.url, ...route, '--action', 'vote'])).out).toMatch(/votes +1/);
  expect((await demo.polls()).at(-1)!.choices.map(({ votes }) => votes)).toEqual([0, 1]);

  const unawaited = await relway(['do', demo.url, 'questions', ...values, '--action', 'create', '--no-wait']);
  expect(unawaited.out).toMatch(/^202 Accepted/);
});

test('a value is text, JSON or a file, and overrides --data', async () => {
  const [user, shop] = [newUser(), await shopServer()];
  const data = user.write('order.json', '{"item":"coffee","size":"small"}');
  const words = [`item=@${user.write('item.txt', 'thé')}`, 'count=3', 'extras:={"serial":12345678901234567890}'];
  await user.relway(['do', shop.url, '--action', 'order', '--data', data, ...words]);
  await user.relway(['do', shop.url, '--action', 'order', '--data', '-'], '{"item":"007"}');
  await user.relway(['do', shop.url, '--action', 'upload', `photo=@${user.write('logo.png', PNG)}`]);

  const [order, piped, upload] = writesTo(shop);
  expect(order!.body).toBe(
    '{"item":"thé","size":"small","count":3,"extras":{"serial":12345678901234567890},"form":"f1"}',
  );
  expect(piped!.body).toBe('{"item":"007","count":1,"form":"f1"}');
  expect(await contentOf(upload!)).toEqual([['photo', 'logo.png', 'image/png', PNG]]);
});

test.each(SAVED_AS)('--data with %s reads like a clean file', async (_, save) => {
  const [user, shop] = [newUser(), await shopServer()];
  const file = user.write('order.json', save('{\n"item": "thé ☕"\n}\n'));
  expect(await user.relway(['do', shop.url, '--action', 'order', '--data', file])).toMatchObject({ code: 0 });
  expect(JSON.parse(writesTo(shop)[0]!.body).item).toBe('thé ☕');
});

test('what is wrong with the values is named, and nothing is sent', async () => {
  const [{ relway, write, path }, shop] = [newUser(), await shopServer()];
  const order = (...words: string[]) => relway(['do', shop.url, '--action', 'order', ...words]);
  expectFailure(await order('count=0'), 1, /"item" is required.*"count" must be at least 1/);
  expectFailure(await order('item=tea', 'cuont=2'), 1, /Its fields are: count,.*--force sends it anyway/);
  expectFailure(await order('item:={'), 2, 'The value of "item" is not valid JSON');
  expectFailure(await order(`item=@${path('none')}`), 1, 'none could not be read: no such file or directory.');
  expectFailure(await relway(['do', shop.url, '--action', 'upload', 'photo=a.png']), 1, 'write photo=@a.png');
  expectFailure(await order('--data', write('list.json', '[]')), 1, 'must hold a JSON object');
  expectFailure(await order('--data', write('empty.json', '')), 1, 'it is empty');
  expectFailure(await order('--data', write('cut.json', '{"pin": hunter2}')), 1, /^(?!.*hunter2).*not valid JSON/);
  expectFailure(await order('--data', write('old.json', Buffer.from('{"item":"thé"}', 'latin1'))), 1, 'not UTF-8');
  expect(writesTo(shop)).toEqual([]);

  await order('item=tea', 'cuont=2', 'count=0', '--force');
  expect(JSON.parse(writesTo(shop)[0]!.body)).toMatchObject({ cuont: '2', count: 0 });
});

describe('--dry-run', () => {
  const NASTY = `@it's "$(touch hacked)" \`touch hacked\` \\ !; é\x1b[2J\x9b`;
  const hasCurl = spawnSync('sh', ['-c', 'command -v curl']).status === 0;

  test.skipIf(!hasCurl)('prints a curl command that sends what relway sends', async () => {
    const user = newUser();
    const action = (name: string, type: string, method = 'POST') => ({
      name,
      method,
      type,
      href: `/it's/$(touch%20hacked)?a[0]=1`,
      fields: [{ name: 'text' }, { name: 'own', type: 'hidden', value: NASTY }, { name: 'photo', type: 'file' }],
    });
    const actions = [
      action('json', 'application/json', 'PUT'),
      action('form', 'application/x-www-form-urlencoded'),
      action('query', 'application/x-www-form-urlencoded', 'GET'),
      action('parts', 'multipart/form-data'),
    ];
    const shop = await shopServer({ '/': siren({ actions }), '*': { status: 204 } });
    const lastRequest = async () => {
      const request = shop.received.pop()!;
      const { authorization, 'x-note': note } = request.headers;
      return [request.method, request.url, authorization, note, await contentOf(request)];
    };

    for (const { name } of actions) {
      const file = name === 'parts' ? [`photo=@${user.write(`a;b "c'.png`, PNG)}`] : [];
      const flags = ['--bearer', 'token-4711', '-H', "X-Note: it's $HOME"];
      const args = ['do', shop.url, '--action', name, `text:=${JSON.stringify(NASTY)}`, ...file, ...flags];
      await user.relway(args);
      const expected = await lastRequest();

      const { out } = await user.relway([...args, '--dry-run']);
      expect(shop.received.at(-1)!.url).toBe('/');
      expect(out).not.toMatch(/token-4711|[^\P{Cc}\n]/u);
      expect((await user.start('sh', ['-c', out], { RELWAY_TOKEN: 'token-4711' }).ended).code).toBe(0);
      expect(await lastRequest()).toEqual(expected);
    }
    expect(() => user.read('hacked')).toThrow('ENOENT');
  });

  test('leaves secrets out', async () => {
    const [{ relway }, shop] = [newUser(), await shopServer()];
    const login = ['do', shop.url, '--action', 'login', 'user=ann', 'pin=secret-1', '--dry-run'];
    const { out } = await relway([...login, '--user', 'ann:secret-2', '-H', 'X-Api-Key: secret-3']);
    expect(out).not.toContain('secret-');
    expect(out).toContain(`-H 'x-api-key: '"$RELWAY_X_API_KEY"`);
    expect(out).toContain('--user ann:"$RELWAY_PASSWORD"');
    expect(writesTo(shop)).toEqual([]);
  });
});
