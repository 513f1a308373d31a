import { type Client, createClient } from 'relway';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import type { Server } from './servers/process.js';
import { startSpring } from './servers/spring.js';

let spring: Server;
let api: Client;
beforeAll(async () => {
  spring = await startSpring();
  api = createClient(spring.url);
});
afterAll(() => spring?.close());

const search = (title: string) => api.follow('books').follow('search').follow('byTitle', { params: { title } });
// Spring HATEOAS names a resource's first template "default", whatever the affordance is called.
const create = (title: string) => api.follow('books').submit('default', { title, pages: 100 });

/** What the server holds, read without relway. */
const stored = async (url: string): Promise<any> => {
  const response = await fetch(url);
  return response.ok ? response.json() : response.status;
};

describe.each([
  ['HAL-FORMS', {}, true],
  ['HAL-FORMS through fetch', { fetch }, true],
  ['HAL', { headers: { accept: 'application/hal+json' } }, false],
])('reading %s', (_, options, hasForms) => {
  const books = (params = {}) => createClient(spring.url, options).follow('books', { params });

  test('discovers the repositories from the root', async () => {
    const root = await createClient(spring.url, options).root();
    expect(root.links.map((link) => link.rel).sort()).toEqual(['authors', 'books', 'profile']);
    expect((await books()).can('default')).toBe(hasForms);
  });

  test('pages through every book, in the order asked for', async () => {
    const sizes = [];
    for await (const page of books().pages()) sizes.push(page.embedded('books').length);
    expect(sizes).toEqual([5, 5, 2]);

    const titles = [];
    for await (const book of books({ size: 7, sort: ['title,desc'] }).items('books')) titles.push(book.data.title);
    expect(titles).toHaveLength(12);
    expect(titles).toEqual([...titles].sort().reverse());
  });

  test('goes from an embedded book to its author, and through a templated link to a projection', async () => {
    const emma = books().follow('books', { where: { title: 'Emma' } });
    expect((await emma.follow('author')).data).toEqual({ name: 'Jane Austen' });
    expect((await emma.follow('book')).data).toEqual({ title: 'Emma', pages: 240 });
    expect((await emma.follow('book', { params: { projection: 'summary' } })).data).toEqual({ title: 'Emma' });
  });
});

describe('searching through a template', () => {
  test.each([
    ['ête hum', ['La Bête humaine']],
    ['PARK', ['Mansfield Park']],
    ['a&size=1#', []],
  ])('for %s', async (text, titles) => {
    expect((await search(text).followAll('books')).map((book) => book.data.title)).toEqual(titles);
  });
});

describe('writing', () => {
  test('creates through _templates', async () => {
    const book = await create('Au Bonheur des Dames ☂');
    expect(book.status).toBe(201);
    expect(await stored(book.self!)).toMatchObject({ title: 'Au Bonheur des Dames ☂', pages: 100 });
  });

  test("refuses what breaks Spring's published rules, and sends nothing", async () => {
    const total = async () => (await stored(`${spring.url}books`)).page.totalElements;
    const before = await total();
    const error = await api
      .follow('books')
      .submit('default', { pages: 0 })
      .catch((error) => error);
    expect(error).toMatchObject({ code: 'INVALID_FORM', outcome: 'not-sent' });
    expect(error.message).toMatch(/title/);
    expect(error.message).toMatch(/pages/);
    expect(await total()).toBe(before);
  });

  test('updates in part and in whole through _templates', async () => {
    const book = await create('Draft');
    const patched = await book.submit('update', { pages: 321 });
    expect(await stored(book.self!)).toMatchObject({ title: 'Draft', pages: 321 });
    await patched.submit('default', { title: 'Final' });
    expect(await stored(book.self!)).toMatchObject({ title: 'Final', pages: null });
    expect((await book.refresh()).data.title).toBe('Final');
  });

  test("sends an embedded book's form to that book", async () => {
    const book = await create('Embedded');
    await api
      .follow('books', { params: { size: 100 } })
      .follow('books', { where: { title: 'Embedded' } })
      .submit('update', { pages: 7 });
    expect(await stored(book.self!)).toMatchObject({ pages: 7 });
  });

  test('sets an association with text/uri-list', async () => {
    const book = await create('Orphan');
    const zola = await api.follow('authors').follow('authors', { where: { name: 'Émile Zola' } });
    // The association is a 404 until it is set, so this also shows that the link is not read first.
    const result = await book.follow('author').send({ method: 'PUT', type: 'text/uri-list', body: [zola.self] });
    expect(result.status).toBe(204);
    expect(await stored(`${book.self}/author`)).toMatchObject({ name: 'Émile Zola' });
  });

  test('gets a 412 from a stale ETag', async () => {
    const stale = await (await create('Contested')).refresh();
    await stale.send({ method: 'PATCH', body: { pages: 1 } });
    await expect(stale.send({ method: 'PATCH', body: { pages: 2 } })).rejects.toMatchObject({
      code: 'HTTP_ERROR',
      status: 412,
      outcome: 'rejected',
    });
    expect(await stored(stale.self!)).toMatchObject({ pages: 1 });
  });

  test('deletes through _templates', async () => {
    const book = await create('Doomed');
    await book.submit('delete');
    expect(await stored(book.self!)).toBe(404);
    await expect(book.refresh()).rejects.toMatchObject({ code: 'HTTP_ERROR', status: 404 });
  });

  test('creates with plain HAL, where there is no form', async () => {
    const author = await api.follow('authors').send({ method: 'POST', body: { name: 'George Eliot' } });
    expect(await stored(author.self!)).toMatchObject({ name: 'George Eliot' });
  });
});
