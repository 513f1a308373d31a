import { collectionJson } from 'relway/formats';
import { expect, test } from 'vitest';
import { collect, connect, dataOf, failure, read } from '../support/client.js';
import { typed } from '../support/server.js';

const on = { formats: [collectionJson] };
const collection = (members: object, status = 200) =>
  typed('application/vnd.collection+json')({ collection: { version: '1.0', ...members } }, {}, status);
const pairs = (values: object) => Object.entries(values).map(([name, value]) => ({ name, value }));
const item = (id: number) => ({
  href: `/staff/${id}`,
  data: [...pairs({ name: `N${id}`, desk: id }), { name: 'role' }],
});
const template = { data: pairs({ name: '', desk: '', role: '' }) };
const queries = [{ rel: 'search', href: '/find', prompt: 'Find', data: pairs({ q: '' }) }];

const staff = () =>
  connect(
    {
      '/': collection({ href: '/', items: [item(1)], links: [{ rel: 'next', href: '/?page=2' }], template, queries }),
      '/?page=2': collection({ href: '/?page=2', items: [item(2)] }),
      '/staff/1': collection({ href: '/', items: [item(1)], template }),
      '*': collection({ href: '/find' }),
    },
    on,
  );

test('items are read across pages, even pages of one item', async () => {
  const { api } = await staff();
  expect(dataOf(await collect(api.root().items()))).toEqual(
    [1, 2].map((id) => ({ name: `N${id}`, desk: id, role: null })),
  );
});

test('a query is a GET, and the template creates', async () => {
  const { api, received } = await staff();
  const page = await api.root();
  await page.submit('search', { q: 'a b' });
  await page.submit('create', { name: 'Ada', desk: 7 });
  expect([received[1]!.url, JSON.parse(received[2]!.body)]).toEqual([
    '/find?q=a%20b',
    { template: { data: pairs({ name: 'Ada', desk: 7 }) } },
  ]);
});

test('update puts the whole item at its own href', async () => {
  const { api, received } = await staff();
  await api.follow('item').update({ desk: 8 });
  expect(received.at(-1)).toMatchObject({ method: 'PUT', url: '/staff/1' });
  expect(JSON.parse(received.at(-1)!.body).template.data).toEqual(pairs({ name: 'N1', desk: 8 }));
});

test('a name that repeats is a list, and is written back as it came', async () => {
  const tags = [
    { name: 'tag', value: 'a' },
    { name: 'tag', value: 'b' },
  ];
  const { api, received } = await connect(
    { '/': collection({ items: [{ href: '/', data: tags }], template: { data: pairs({ tag: '', n: '' }) } }) },
    on,
  );
  const root = await api.root();
  await root.update({ n: 1 });
  expect([root.data, JSON.parse(received.at(-1)!.body).template.data]).toEqual([
    { tag: ['a', 'b'] },
    [...tags, { name: 'n', value: 1 }],
  ]);
});

test('its error object is the problem', async () => {
  const error = await failure(read(collection({ error: { title: 'Bad', code: 'X1', message: 'No desk.' } }, 400), on));
  expect(error.problem).toMatchObject({ title: 'Bad', code: 'X1', detail: 'No desk.' });
});

test('while it is off, listing or submitting names the option', async () => {
  const { api } = await connect({ '/': typed('application/vnd.collection+json')({ collection: { items: [{}] } }) });
  const off = { code: 'UNSUPPORTED_MEDIA_TYPE', message: expect.stringContaining('collectionJson') };
  expect(await failure(collect(api.root().items()))).toMatchObject(off);
  expect(await failure(api.root().submit('create'))).toMatchObject(off);
});
