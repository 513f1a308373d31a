import { expect, test } from 'vitest';
import { hal, json, serve, typed } from '../support/server.js';
import { writesTo } from './shop.js';
import { demoServer, expectFailure, jsonLines, newUser, runExported } from './support.js';
import { openShell } from './terminal.js';

const jsonApi = typed('application/vnd.api+json');
const book = (id: string) => ({
  type: 'books',
  id,
  attributes: { pages: Number(id) },
  links: { self: `/books/${id}` },
});

const library = () =>
  serve({
    '/': jsonApi({
      data: { type: 'authors', id: '1', relationships: { books: { data: [], links: { related: '/books' } } } },
    }),
    '/books': jsonApi({ data: [book('1'), book('2')], links: { next: '/books?page=2' } }),
    '/books?page=2': jsonApi({ data: [book('3')] }),
    '/books/3': jsonApi({ data: book('3') }),
  });

test('a format that is off is named with its flag, and --formats turns it on', async () => {
  const [{ relway }, { url }] = [newUser(), await library()];
  expectFailure(await relway(['get', url, 'books']), 1, '--formats json-api turns it on.');
  for (const formats of ['all', 'JSON:API', 'html, jsonApi']) {
    const { out } = await relway(['get', url, 'books', '--items', '--formats', formats]);
    expect(jsonLines(out).map(({ pages }) => pages)).toEqual([1, 2, 3]);
  }
  expectFailure(await relway(['get', url, '--formats', 'xml']), 2, 'all, json-api, collection-json, html');
});

test('the interactive shell has every format on, and so has its export', async () => {
  const [user, { url }] = [newUser(), await library()];
  const shell = await openShell(user, [url]);
  await shell.enter('follow books');
  expect(await shell.enter('items')).toContain('3 items on 2 pages');
  await shell.enter('follow 3');
  await shell.enter('export walk.ts');
  expect(user.read('walk.ts')).toContain('{ formats: allFormats }');
  expect((await runExported(user)).out).toMatch(/"pages": 3\n\}\n$/);
});

test("--formats loads a user's module, and an export imports it", async () => {
  const [user, { url }] = [newUser(), await serve({ '/': typed('text/x-words')('to be') })];
  const format =
    "{ name: 'words', mediaTypes: ['text/x-words'], read: (source) => ({ data: source.text().split(' ') }) }";
  const module = user.write('words.mjs', `export default ${format};`);
  await user.script(url, ['export ~/walk.ts'], '--formats', `${module},html`);
  expect(JSON.parse((await runExported(user)).out)).toEqual(['to', 'be']);

  const get = (path: string) => user.relway(['get', url, '--formats', path]);
  expectFailure(await get(user.path('none.mjs')), 2, 'does not exist');
  expectFailure(await get(user.write('empty.mjs', 'export const a = 1;')), 1, 'exports no format');
  expectFailure(await get(user.write('broken.mjs', 'throw new Error("no licence");')), 1, 'no licence');
});

test('--items needs no rel, names several lists, and gives the same with --prefetch', async () => {
  const [{ relway }, { url }] = [newUser(), await demoServer()];
  const all = await relway(['get', url, 'questions', '--items']);
  expect(jsonLines(all.out)).toHaveLength(12);
  expect(await relway(['get', url, 'questions', '--items', '--prefetch'])).toEqual(all);
  expectFailure(await relway(['get', url, '--prefetch']), 2, '--items');

  const two = await serve({ '/': hal({ _embedded: { cats: [{}, {}], dogs: [{}, {}] } }) });
  expectFailure(await relway(['get', two.url, '--items']), 1, 'cats, dogs');
  expectFailure(await relway([two.url, '-q'], 'items'), 1, 'cats, dogs');
});

test('discover finds the forms of OPTIONS, in the shell, in its export and in do', async () => {
  const user = newUser();
  const api = await serve({
    'GET /': json({ count: 0, next: null, results: [] }),
    'OPTIONS /': json({ actions: { POST: { pages: { type: 'integer', required: true } } } }, { allow: 'GET, POST' }),
    'POST /': json({ pages: 7 }, {}, 201),
  });
  const create = ['do', api.url, '--action', 'create', 'pages=7'];
  expectFailure(await user.relway(create), 1, '--discover');
  await user.relway([...create, '--discover']);

  const shell = await openShell(user, [api.url]);
  expect(shell.first).toContain('no action: try discover');
  expect(await shell.enter('discover')).toMatch(/^Found: create\..*create +POST +\(pages\*:number\)/s);
  for (const line of ['refresh', 'do create pages=7 --yes', 'export walk.ts']) await shell.enter(line);
  await runExported(user);
  expect(
    writesTo(api)
      .filter(({ method }) => method === 'POST')
      .map(({ body }) => body),
  ).toEqual(Array(3).fill('{"pages":7}'));
});

test('discovered actions outlast a write, and one with no fields says how to give values', async () => {
  const api = await serve({ 'OPTIONS /': { status: 200, headers: { allow: 'GET, PUT' } } });
  api.routes['GET /'] = api.routes['PUT /'] = json({ url: api.url, name: 'Emma' });
  const shell = await openShell(newUser(), [api.url]);
  await shell.enter('discover');
  expect(await shell.enter('set name=Nana --yes')).toMatch(/Actions\n +update +PUT/);
  expect(await shell.enter('do update')).toMatch(/body is empty\. set and edit.*Send it\?/s);
});

test("a page's login form warns when cookies are off", async () => {
  const { relway } = newUser();
  const { url } = await serve({
    'GET /': typed('text/html')('<form id=login method=post><input name=pin type=password></form>'),
    'POST /': json({}),
  });
  const logIn = ['do', url, '--formats', 'html', '--action', 'login', 'pin=1'];
  expect((await relway(logIn)).err).toContain('Start relway with --cookies');
  expect((await relway([...logIn, '--cookies'])).err).toBe('');
});

test('diff --used reads the recording with the formats of --formats', async () => {
  const user = newUser();
  const { url } = await serve({ '/': typed('text/x-path')('/books'), '/books': json({}) });
  const read = "(source) => ({ data: {}, links: [{ rel: 'books', href: source.text() }] })";
  const module = user.write('path.mjs', `export default { name: 'path', mediaTypes: ['text/x-path'], read: ${read} };`);
  const [map, recording, formats] = [user.path('map.json'), user.path('client.har'), ['--formats', module]];
  await user.relway(['map', url, '--out', map, ...formats]);
  await user.relway(['get', url, 'books', '--record', recording, ...formats]);
  // Another tool's recording lacks the rels that relway notes, so they have to be found in the bodies.
  const har = JSON.parse(user.read('client.har'), (key, value) => (key.startsWith('_') ? undefined : value));
  user.write('client.har', JSON.stringify(har));
  const diff = ['diff', map, map, '--used', recording];
  expect((await user.relway([...diff, ...formats])).out).toContain('Coverage: 1 of 1');
  expect((await user.relway(diff)).out).not.toContain('Coverage: 1 of 1');
});
