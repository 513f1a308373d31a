import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { hal, inTurn, json, serve, stall } from '../support/server.js';
import { PNG, shopServer } from './shop.js';
import { demoServer, expectFailure, jsonLines, MAIN, newUser, PROJECT } from './support.js';

test('get prints a resource, its data, or every item of every page', async () => {
  const [{ relway }, { url }] = [newUser(), await demoServer()];
  const screen = await relway(['get', url, 'questions']);
  expect(screen).toMatchObject({ code: 0, err: '' });
  expect(screen.out).toMatch(/^200 OK.*total +12.*next +\/questions\?page=2.*Tea or coffee\? +62.*create +POST/s);

  const { out } = await relway(['get', url, 'questions', 'questions', 'id=3', 'choices', 'index=0', '--json']);
  expect(JSON.parse(out)).toEqual({ choice: 'Tea', votes: expect.any(Number) });

  const items = await relway(['get', url, 'questions', '--items', 'questions']);
  expect(jsonLines(items.out).map(({ id }) => id)).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12]);
  expect(await relway(['get', url, 'questions', '--items', 'qestions'])).toMatchObject({
    code: 0,
    out: '',
    err: expect.stringContaining('nothing under "qestions". The rels are: questions,'),
  });
});

test('a pair after a rel fills its template, or selects, or goes into the query', async () => {
  const [{ relway }, shop] = [newUser(), await shopServer()];
  const data = async (...words: string[]) => (await relway(['get', shop.url, 'orders', ...words, '--json'])).out;
  expect(await data('find', 'id=2')).toContain('"serial": 12345678901234567890');
  expect(JSON.parse(await data('order', 'total=20'))).toEqual({ id: 2, total: 20 });
  expect(await data('order', 'total=20', '--fetch')).toContain('"whole": true');
  await data('q=a&b c');
  expect(new URL(shop.received.at(-1)!.url, shop.url).searchParams.get('q')).toBe('a&b c');
});

test('a URL needs no scheme', async () => {
  const [{ relway }, shop] = [newUser(), await shopServer()];
  const { host, port } = new URL(shop.url);
  for (const address of [host, `${host}/`, `localhost:${port}`, `:${port}`])
    expect(await relway(['get', address, '--json'])).toEqual({ code: 0, out: '{\n  "open": true\n}\n', err: '' });
});

test('a binary body is described, and only --raw and save give its bytes', async () => {
  const [user, shop] = [newUser(), await shopServer()];
  const described = 'A binary body: 15 B of image/png.';
  expect((await user.relway(['get', shop.url, 'logo'])).out).toContain(described);
  expectFailure(await user.relway(['get', shop.url, 'logo', '--json']), 1, 'image/png, which has no data');
  expect((await user.relway(['get', shop.url, 'logo', '--raw'])).out).toBe(PNG.toString());

  const { out } = await user.script(shop.url, ['follow logo', 'raw', 'save ~/logo.png']);
  expect(out).toBe(`${described}\n`);
  expect(readFileSync(user.path('logo.png'))).toEqual(PNG);
});

test('a failure is one line that names its cause, in the terms of the command', async () => {
  const [{ relway }, gone] = [newUser(), await serve({})];
  const shop = await shopServer({
    '/offers': json({ title: 'Who are you?' }, {}, 401),
    '/slow': stall,
    '/broken': hal('{"a":'),
    '/xml': { headers: { 'content-type': 'application/xml' }, body: '<a/>' },
  });
  await gone.close();
  const failures: [string[], string | RegExp][] = [
    [['get', gone.url], `${new URL(gone.url).host} refused the connection`],
    [['get', shop.url.replace('http', 'https')], 'does not speak TLS. Try http://.'],
    [['get', shop.url, 'page'], 'an HTML page (text/html). It may be a login page'],
    [[`${shop.url}page`], 'an HTML page'],
    [['get', shop.url, 'ordres'], /no rel "ordres".*Its rels are: orders,/],
    [['get', shop.url, 'offers'], /401.*Who are you\?.*--bearer, --user or -H/],
    [['get', shop.url, 'orders', 'order'], 'Select one with property=value or index=0.'],
    [['get', shop.url, 'orders', 'find'], 'Add id=… after the rel.'],
    [['get', `${shop.url}slow`, '--timeout', '20ms'], '20 ms'],
    [['get', `${shop.url}broken`], /JSON/],
    [['get', `${shop.url}xml`, 'next'], /^(?!.*option).*application\/xml/],
    [['do', shop.url, 'orders', '--action', 'pay'], "the shell's send needs none"],
  ];
  for (const [args, words] of failures) expectFailure(await relway(args), 1, words);
});

test('wrong usage exits with 2, and sends nothing', async () => {
  const [{ relway }, { url, received }] = [newUser(), await shopServer()];
  const mistakes: [string[], string][] = [
    [['get'], "missing required argument 'url'"],
    [['get', url, '--colour'], "unknown option '--colour'"],
    [['get', url, 'id=1'], 'must come after the rel'],
    [['get', url, '--raw', '--json'], 'cannot be used with'],
    [['get', url, '--timeout', 'soon'], 'a time such as 30'],
    [['get', url, '-H', 'no colon'], '"Name: value"'],
    [['get', url, '--bearer', 'a', '--user', 'b:c'], 'Give only one of'],
    [['get', url, '--user', 'ann'], 'RELWAY_PASSWORD'],
    [['get', url, '--record', 'a.har', '--replay', 'a.har'], 'not both'],
    [['get', 'ftp://ann:hunter2@127.0.0.1/'], '"ftp://ann:…@127.0.0.1/" is not an http or https URL'],
    [['--dry-run', 'get', url], 'get has no option --dry-run'],
    [['gte', url], 'Did you mean get?'],
    [[url, 'orders'], 'relway get <url> [rel...]'],
    [['do', url], '--action'],
    [['demo', '--port', '70000'], 'from 0 to 65535'],
  ];
  for (const [args, words] of mistakes) expectFailure(await relway(args), 2, words);
  expect(await relway([])).toMatchObject({ code: 2, out: '', err: expect.stringContaining('Usage: relway <url>') });
  expect(received).toEqual([]);
});

test('the built command knows its version, exits with 2 on wrong usage, and for --help loads none of the library', async () => {
  const { start, write } = newUser();
  const built = (args: string[]) => start(process.execPath, [MAIN, ...args]).ended;
  const { version } = JSON.parse(readFileSync(join(PROJECT, 'package.json'), 'utf8'));
  expect(await built(['--version'])).toEqual({ code: 0, out: `${version}\n`, err: '' });
  expectFailure(await built(['get']), 2, 'url');

  // The library cannot load without node:http, which Node itself loads only on demand.
  const spy = write('spy.cjs', "process.on('exit', () => console.error(process.moduleLoadList.join('\\n')));");
  const help = await start(process.execPath, ['--require', spy, MAIN, '--help']).ended;
  expect(help).toMatchObject({ code: 0, out: expect.stringContaining('relway demo') });
  expect(help.err).toMatch(/^NativeModule fs$/m);
  expect(help.err).not.toMatch(/^NativeModule http$/m);
});

test('a command loads openid-client only to log in', async () => {
  const [{ start, write, relway }, { url }] = [newUser(), await serve({ '/': hal({}) })];
  await relway(['config', 'add', 'shop', url, '--issuer', url, '--client-id', 'relway']);
  const hooks = write(
    'hooks.mjs',
    `import { writeSync } from 'node:fs';
    export const resolve = (name, context, next) => (writeSync(2, 'import ' + name + '\\n'), next(name, context));`,
  );
  const spy = write('spy.cjs', `require('node:module').register(${JSON.stringify(pathToFileURL(hooks))});`);
  const imports = async (...args: string[]) =>
    (await start(process.execPath, ['--import', pathToFileURL(spy).href, MAIN, ...args]).ended).err;
  expect(await imports('get', '@shop')).not.toMatch(/^import (?:openid-client|htmlparser2|tough-cookie)/m);
  expect(await imports('login', '@shop')).toMatch(/^import openid-client/m);
});

test('| head ends an endless list quietly', async () => {
  const item = Array.from({ length: 50 }, (_, id) => ({ id }));
  const server = await serve({
    '/': () => hal({ _links: { next: { href: `/?after=${server.received.length}` } }, _embedded: { item } }),
  });
  const { child, ended } = newUser().start(process.execPath, [MAIN, 'get', server.url, '--items', 'item']);
  child.stdout.once('data', () => child.stdout.destroy());
  expect(await ended).toEqual({ code: 0, out: expect.stringMatching(/^\{"id":0\}\n/), err: '' });
});

test('--items prints nothing more until a slow reader has taken what there is', async () => {
  const [{ relway }, { url }] = [newUser(), await demoServer()];
  const backlogs: number[] = [];
  await relway(['get', url, 'questions', '--items', 'questions'], '', {}, (backlog) => backlogs.push(backlog));
  expect(backlogs).toEqual(Array(12).fill(0));
});

test('--watch --json prints a line for each state, and none while nothing changes', async () => {
  const { url } = await serve({ '/': inTurn(hal({ n: 1 }), hal({ n: 1 }), hal({ n: 1 }), hal({ n: 2 })) });
  const { child, ended } = newUser().start(process.execPath, [
    MAIN,
    'get',
    url,
    '--watch',
    '--json',
    '--interval',
    '10ms',
  ]);
  for (let seen = ''; !seen.includes('2'); ) seen += await once(child.stdout, 'data');
  child.kill('SIGINT');
  expect((await ended).out).toBe('{"n":1}\n{"n":2}\n');
});
