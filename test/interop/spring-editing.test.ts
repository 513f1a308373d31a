import { type ClientOptions, ConflictError, createClient, type Resource } from 'relway';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { seededEdition, storedEdition } from './servers/editions.js';
import { type Nginx, startNginx } from './servers/nginx.js';
import type { Server } from './servers/process.js';
import { startSpring } from './servers/spring.js';

let spring: Server;
let nginx: Nginx;
beforeAll(async () => {
  spring = await startSpring({ editions: true });
  nginx = await startNginx(spring.url);
});
afterAll(() => Promise.all([nginx?.close(), spring?.close()]));

let created = 0;

/** A new edition like the seeded one of "Emma", made without relway, so that no test sees another's writes. */
async function newEdition() {
  const name = `Edition ${++created}`;
  const seeded = await (await fetch(`${spring.url}editions/1`)).text();
  const associations = { book: `${spring.url}books/1`, editors: [1, 2].map((id) => `${spring.url}authors/${id}`) };
  // The JSON is edited as text, as parsing it would round its numbers.
  const body = `${seeded.replace('Emma, annotated', name).split('"_links"')[0]}${JSON.stringify(associations).slice(1)}`;
  const headers = { 'content-type': 'application/json' };
  const url = (await fetch(`${spring.url}editions`, { method: 'POST', headers, body })).headers.get('location')!;
  const before = { ...seededEdition('Emma'), name };
  expect(await storedEdition(url)).toEqual(before);
  return { name, before, stored: () => storedEdition(url) };
}

const HAL = { headers: { accept: 'application/hal+json' } };

describe.each<[string, () => [root: string, ClientOptions]]>([
  ['HAL-FORMS', () => [spring.url, {}]],
  ['plain HAL', () => [spring.url, HAL]],
  ['HAL-FORMS behind nginx', () => [nginx.url, { rewrite: { [spring.url]: nginx.url } }]],
  ['plain HAL behind nginx, through fetch', () => [nginx.url, { ...HAL, fetch, rewrite: { [spring.url]: nginx.url } }]],
])('update on %s', (_, connection) => {
  /** A new client's way to the copy that the list embeds. */
  const listed = (name: string) =>
    createClient(...connection())
      .follow('editions', { params: { size: 100 } })
      .follow('editions', { where: { name } });
  const whole = (name: string) => listed(name).follow('edition');

  test('keeps dates, decimals, nested objects, lists and associations', async () => {
    const { name, before, stored } = await newEdition();
    await listed(name).update({ inPrint: false });
    expect(await stored()).toEqual({ ...before, inPrint: false });
  });

  test('changes one member of a nested object', async () => {
    const { name, before, stored } = await newEdition();
    await whole(name).update({ publisher: { city: 'Oslo' } });
    expect(await stored()).toEqual({ ...before, publisher: { house: 'Quarto', city: 'Oslo' } });
  });

  test('changes a date and a list, and clears a value', async () => {
    const { name, before, stored } = await newEdition();
    const changes = { published: '2024-12-31', tags: ['paper'], price: null };
    await whole(name).update(changes);
    expect(await stored()).toEqual({ ...before, ...changes });
  });

  test('changes an association, which Spring would ignore in a PUT', async () => {
    const { name, before, stored } = await newEdition();
    const nana = await createClient(spring.url)
      .follow('books', { params: { size: 100 } })
      .follow('books', { where: { title: 'Nana' } });
    await whole(name).update({ book: nana });
    expect(await stored()).toEqual({ ...before, book: 'Nana' });
  });

  test('the second of two writers gets a conflict', async () => {
    const { name, before, stored } = await newEdition();
    const [first, second] = await Promise.all([whole(name), whole(name)]);
    await first.update({ price: 20 });
    await expect(second.update({ price: 30 })).rejects.toThrow(ConflictError);
    expect(await stored()).toEqual({ ...before, price: '20.00' });
  });

  test("a function is applied again to the other writer's result", async () => {
    const { name, before, stored } = await newEdition();
    const [first, second] = await Promise.all([whole(name), whole(name)]);
    const raise = (edition: Resource) => edition.update(({ price }) => ({ price: Number(price) + 1 }));
    await raise(first);
    await raise(second);
    expect(await stored()).toEqual({ ...before, price: '14.50' });
  });

  test('the result of an update can be updated', async () => {
    const { name, before, stored } = await newEdition();
    const result = await whole(name).update({ price: 20 });
    await result.update({ inPrint: false });
    expect(await stored()).toEqual({ ...before, price: '20.00', inPrint: false });
  });

  test('a book that was reached through an association is guarded too', async () => {
    // Spring sends no ETag from an association's URL, so relway has to get one from the book's own.
    const { name } = await newEdition();
    const setPages = (pages: number) =>
      fetch(`${spring.url}books/1`, {
        method: 'PATCH',
        headers: { 'content-type': 'application/json' },
        body: JSON.stringify({ pages }),
      });
    await setPages(100);
    const book = await whole(name).follow('book');
    await setPages(200);
    await book.update(({ pages }) => ({ pages: Number(pages) + 1 }));
    expect(await (await fetch(`${spring.url}books/1`)).json()).toMatchObject({ title: 'Emma', pages: 201 });
  });
});

describe('the PUT form', () => {
  const whole = (name: string) =>
    createClient(spring.url)
      .follow('editions', { params: { size: 100 } })
      .follow('editions', { where: { name } })
      .follow('edition');

  test('update fills in the fields that were not named', async () => {
    const { name, before, stored } = await newEdition();
    await whole(name).update({ inPrint: false }, { action: 'default' });
    // Spring itself reads the decimals of a PUT as doubles, whatever digits it is sent.
    expect(await stored()).toEqual({ ...before, inPrint: false, royalty: '0.123456789012345680' });
  });

  test('submit warns of the fields that it wipes', async () => {
    const { name, stored } = await newEdition();
    const result = await whole(name).submit('default', { name });
    expect(await stored()).toMatchObject({ price: null, publisher: null });
    expect(result.warnings).toContainEqual(
      expect.objectContaining({ code: 'DATA_LOSS', message: expect.stringContaining('price') }),
    );
  });

  test('submit with ifMatch gets a conflict', async () => {
    const { name, before, stored } = await newEdition();
    const stale = await whole(name);
    await whole(name).update({ price: 20 });
    await expect(stale.submit('default', { name }, { ifMatch: true })).rejects.toThrow(ConflictError);
    expect(await stored()).toEqual({ ...before, price: '20.00' });
  });
});

describe('nginx with gzip and a path prefix', () => {
  const proxied = () => createClient(nginx.url, { rewrite: { [spring.url]: nginx.url } });

  test("weakens the ETag, and leaves Spring's own address in the links", async () => {
    const response = await fetch(`${nginx.url}editions/1`);
    expect(response.headers.get('etag')).toBe('W/"0"');
    expect(await response.json()).toMatchObject({ _links: { self: { href: `${spring.url}editions/1` } } });
  });

  // Spring can be reached directly here, so only nginx's log shows that a request did not go past it.
  test('rewrite sends each page through the proxy', async () => {
    const logged = nginx.requests().length;
    const titles = [];
    for await (const book of proxied().follow('books').items('books')) titles.push(book.data.title);
    expect(titles).toHaveLength(12);
    await expect
      .poll(() => nginx.requests().slice(logged))
      .toEqual([
        'GET /api/ 200 gzip',
        'GET /api/books 200 gzip',
        'GET /api/books?page=1&size=5 200 gzip',
        'GET /api/books?page=2&size=5 200 gzip',
      ]);
  });

  test('rewrite sends a form, an update and a delete through the proxy', async () => {
    const logged = nginx.requests().length;
    const book = await proxied().follow('books').submit('default', { title: 'Proxied', pages: 10 });
    const { pathname } = new URL(book.self!);
    const direct = spring.url + pathname.slice('/api/'.length);
    await book.update({ pages: 11 });
    expect(await (await fetch(direct)).json()).toMatchObject({ title: 'Proxied', pages: 11 });
    await book.submit('delete');
    expect((await fetch(direct)).status).toBe(404);

    const accepted = () =>
      nginx
        .requests()
        .slice(logged)
        .flatMap((line) => /^(?!GET).*(?= 20\d)/.exec(line) ?? []);
    await expect.poll(accepted).toEqual(['POST /api/books', `PATCH ${pathname}`, `DELETE ${pathname}`]);
  });
});
