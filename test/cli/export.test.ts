import { expect, test } from 'vitest';
import { hal, siren } from '../support/server.js';
import { PNG, shopServer, writesTo } from './shop.js';
import { demoServer, newUser, runExported } from './support.js';

const urlsIn = (code: string) => code.match(/https?:[^'"]*/g);

test('an exported walk does the same again, after the server has changed', async () => {
  const [user, demo] = [newUser(), await demoServer()];
  const walk = ['follow 2', 'next', 'back', 'do create question=Tabs? choices=yes choices=no', 'follow 4', 'do vote'];
  expect((await user.script(demo.url, [...walk, 'export ~/walk.ts'])).code).toBe(0);
  expect(urlsIn(user.read('walk.ts'))).toEqual([demo.url]);
  expect(user.read('walk.ts')).not.toContain('next');

  for (const change of ['urls-move', 'hal-forms', 'linked', 'async-create', 'json', 'put'] as const)
    demo.evolve(change);
  const { code, out, err } = await runExported(user);
  expect({ code, err, data: JSON.parse(out) }).toEqual({ code: 0, err: '', data: { choice: 'no', votes: 1 } });
  const poll = { question: 'Tabs?', choices: [{ votes: 0 }, { choice: 'no', votes: 1 }] };
  expect((await demo.polls()).slice(12)).toMatchObject([poll, poll]);
});

test("it reads secrets from the environment, and a server's text stays text in it", async () => {
  const NASTY = "'); process.exit(9); /* `$" + '{1}` \\ \n\u2028\x1b[2J';
  const form = { name: NASTY, method: 'POST', href: '/odd', type: 'application/json', fields: [{ name: '__proto__' }] };
  const user = newUser();
  const shop = await shopServer({
    '/offers': hal({ _links: { [NASTY]: { href: '/form' } } }),
    '/form': siren({ actions: [form] }),
    '/odd': hal({ done: true }),
  });
  const walk = [
    'do login user=ann pin=secret-1',
    `do upload photo=@${user.write('logo.png', PNG)}`,
    'go /orders',
    'follow 4 --fetch',
    'send PATCH {"password": "secret-2", "serial": 12345678901234567890}',
    'root',
    'follow offers',
    'follow 1',
    `do ${JSON.stringify(NASTY)} __proto__=${JSON.stringify(NASTY)}`,
    'export ~/walk.ts',
  ];
  const flags = ['--bearer', 'secret-3', '-H', 'X-Api-Key: secret-4'];
  const { err } = await user.script(shop.url, walk, ...flags);
  const env = {
    RELWAY_X_API_KEY: 'secret-4',
    RELWAY_TOKEN: 'secret-3',
    RELWAY_PIN: 'secret-1',
    RELWAY_PASSWORD: 'secret-2',
  };
  expect(err).toContain(`It needs these in the environment: ${Object.keys(env).join(', ')}.`);
  expect(user.read('walk.ts')).not.toMatch(/secret-|[^\P{Cc}\n]/u);
  expect(urlsIn(user.read('walk.ts'))).toEqual([shop.url]);

  const writes = () =>
    writesTo(shop).map(({ method, url, headers, body }) => {
      const boundary = headers['content-type']!.split('boundary=')[1] ?? '';
      return [method, url, headers.authorization, headers['x-api-key'], body.replaceAll(boundary, '')];
    });
  const byHand = writes();
  expect(byHand).toHaveLength(4);
  shop.received.length = 0;
  expect(await runExported(user, env)).toEqual({ code: 0, out: '{\n  "done": true\n}\n', err: '' });
  expect(writes()).toEqual(byHand);
});

test('a URL that no link led to comes from the environment, as does a key in the root URL', async () => {
  const [user, shop] = [newUser(), await shopServer()];
  await user.script(`${shop.url}?api_key=secret-1`, ['go /orders/2', 'export ~/walk.ts']);
  expect(user.read('walk.ts')).toContain(`'${shop.url}?api_key=' + encodeURIComponent(env('RELWAY_API_KEY'))`);
  expect(user.read('walk.ts')).toContain("api.go(env('RELWAY_URL'))");
  expect(user.read('walk.ts')).not.toMatch(/secret-|orders/);
});
