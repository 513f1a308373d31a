import { expect, test } from 'vitest';
import { hal, json, serve, siren, typed } from '../support/server.js';
import { newUser } from './support.js';
import { openShell } from './terminal.js';

test('links and actions keep their share of a screen that has dozens of tables', async () => {
  const rows = [{ a: 1 }, { a: 2 }];
  const many = Array.from({ length: 40 }, (_, i) => i);
  const { url } = await serve({
    '/': siren({
      properties: { name: 'Blog', ...Object.fromEntries(many.map((i) => [`route${i}`, rows])) },
      links: [{ rel: ['help'], href: '/help' }],
      entities: many.flatMap((i) => rows.map((properties) => ({ rel: [`list${i}`], properties }))),
      actions: [{ name: 'search', href: '/search' }],
    }),
  });
  const shell = await openShell(newUser(), [url]);
  expect(shell.first.split('\n').length).toBeLessThanOrEqual(24);
  expect(shell.first).toMatch(/name +Blog\n +route0 +\(2 rows\).*1 +help.*4-5 +list1 +2 items.*search +GET/s);
  expect(await shell.enter('')).toContain('Data: route0');
  expect(await shell.enter('follow 5')).toMatch(/a +2.*list1/s);
});

test('in plain JSON, what is a link or an item is not shown as data too', async () => {
  const api = await serve({});
  const results = ['Emma', 'Nana'].map((title) => ({ url: `${api.url}${title}`, title }));
  api.routes['/'] = json({ count: 2, next: `${api.url}?page=2`, previous: null, results });
  const shell = await openShell(newUser(), [api.url]);
  expect(shell.first.match(/page=2|Emma +http/g)).toHaveLength(2);
  expect(await shell.enter('ls data')).toContain('"results"');
});

test('an HTML page shows its words and its forms, and not its style sheets', async () => {
  const page = `<head><title>Log in</title><link rel=stylesheet href=a.css><script>if (a<b) hidden()</script></head>
    <p>Wrong <b>name</b> &amp; password<form id=login method=post><input name=user></form>`;
  const { url } = await serve({ '/': typed('text/html')(page) });
  const { first } = await openShell(newUser(), [url]);
  expect(first).toMatch(/Wrong name & password.*login +POST +\(user\)/s);
  expect(first).not.toMatch(/a\.css|hidden/);
});

test('a rel with a link for each media type is one thing, and pairs go into its query', async () => {
  const types = { html: 'text/html', json: 'application/json' };
  const links = Object.entries(types).map(([f, type]) => ({ rel: 'items', type, href: `/items?f=${f}` }));
  const api = await serve({ '/': json({ links }), '/items': json({}) });
  await newUser().script(api.url, [
    'follow items',
    'back',
    'follow items limit=5',
    'back',
    'follow items type=text/html',
  ]);
  expect(api.log().slice(1)).toEqual(['GET /items?f=json', 'GET /items?f=json&limit=5', 'GET /items?f=html']);
});

test('the items of a link to a collection are numbered too', async () => {
  const jsonApi = typed('application/vnd.api+json');
  const data = ['1', '2'].map((id) => ({ type: 'books', id, links: { self: `/books/${id}` } }));
  const api = await serve({
    '/': jsonApi({ data: { type: 'authors', id: '1', relationships: { books: { links: { related: '/books' } } } } }),
    '/books': jsonApi({ data }),
    'DELETE /books/2': { status: 204 },
  });
  expect((await newUser().script(api.url, ['items books', 'send DELETE --to 2'], '--formats', 'all')).code).toBe(0);
  expect(api.log()).toContain('DELETE /books/2');
});

test("a page's main part comes before its menus, in whole paragraphs", async () => {
  const { url } = await serve({
    '/': typed('text/html')(`<nav>Home &rsaquo; Users</nav><main><h1>${'word '.repeat(30)}Caf&eacute;</main>`),
  });
  expect((await openShell(newUser(), [url])).first).toMatch(/Café\n +Home › Users/);
});

test('annotations come after the data that they describe', async () => {
  const { url } = await serve({ '/': json({ '@odata.type': '#System', PowerState: 'Off' }) });
  expect((await openShell(newUser(), [url])).first).toMatch(/PowerState.*@odata\.type/s);
});

test('ls shows every URL and every choice whole, below its row where it does not fit', async () => {
  const [path, sizes] = [`/${'long/'.repeat(13)}end`, Array.from({ length: 11 }, (_, i) => `size${i}`)];
  const { url } = await serve({
    '/': siren({
      links: [
        { rel: ['far'], title: 'A long title '.repeat(9), href: path },
        { rel: ['near'], href: '/near' },
      ],
      actions: [
        { name: 'order', href: '/', fields: [{ name: 'the-size-of-it', value: sizes.map((value) => ({ value })) }] },
      ],
    }),
  });
  const shell = await openShell(newUser(), [url]);
  expect(await shell.enter('ls links')).toMatch(new RegExp(`…\\n +${path}\\n +2 +near +/near\\n`));
  expect(await shell.enter('ls actions')).toContain(sizes.join('|'));
});

test('a link that needs values or a write says how to give them', async () => {
  const { url } = await serve({
    '/': hal({ _links: { search: { href: '/search{?title}', templated: true }, run: { href: '/run' } } }),
    '/search': hal({ total: 0 }),
    '/run': { status: 405 },
  });
  const shell = await openShell(newUser(), [url]);
  expect(await shell.enter('follow run')).toContain('send POST <json> --to run');
  expect(await shell.enter('follow search')).toContain('follow search title=…');
  await shell.enter('back');
  expect(await shell.enter('follow search title=Emma')).not.toContain('title=…');
});
