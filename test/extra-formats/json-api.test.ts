import { allFormats, jsonApi } from 'relway/formats';
import { describe, expect, test } from 'vitest';
import { collect, connect, failure, ROOT, read } from '../support/client.js';
import { json, typed } from '../support/server.js';

const TYPE = 'application/vnd.api+json';
const document = typed(TYPE);
const on = { formats: [jsonApi] };
const ref = (type: string, id: number) => ({ type, id: String(id) });
const book = (id: number) => ({
  ...ref('Book', id),
  attributes: { title: `Book ${id}`, shelf: { row: 1, column: 2 } },
  relationships: {
    author: { data: ref('Person', 9), links: { related: `/books/${id}/author` } },
    editor: { data: null },
  },
  links: { self: `/books/${id}` },
});
const author = {
  ...ref('Person', 9),
  attributes: { name: 'Ada' },
  relationships: { books: { data: [ref('Book', 1), ref('Book', 2)], links: { related: '/people/9/books' } } },
  links: { self: '/people/9' },
};
const titlesOf = (books: { data: any }[]) => books.map(({ data }) => data.title);

describe('reading', () => {
  test('a resource is its type, id and attributes, and raw is what was sent', async () => {
    const page = await read(document({ data: [book(1)], meta: { total: 1 } }), on);
    const [item] = page.embedded();
    expect([page.format, page.data, page.raw]).toEqual([
      'json-api',
      { meta: { total: 1 } },
      { data: [book(1)], meta: { total: 1 } },
    ]);
    expect([item!.data, item!.raw, item!.self, item!.rels]).toEqual([
      { ...ref('Book', 1), ...book(1).attributes },
      book(1),
      `${ROOT}books/1`,
      ['self', 'author'],
    ]);
  });

  test('included resources are followed round their cycle with no request', async () => {
    const { api, log } = await connect({ '/': document({ data: [book(1), book(2)], included: [author] }) }, on);
    const [first] = await collect(api.root().items());
    const again = await first!.follow('author').followAll('books');
    expect([titlesOf(again), (await again[1]!.follow('author')).data.name, log()]).toEqual([
      ['Book 1', 'Book 2'],
      'Ada',
      ['GET /'],
    ]);
  });

  test.each([
    ['is only partly included', author],
    ['has no linkage', { ...author, relationships: { books: { links: { related: '/people/9/books' } } } }],
  ])('a to-many relationship that %s is read through its pages', async (_, data) => {
    const { api } = await connect(
      {
        '/': document({ data, included: [book(1)] }),
        '/people/9/books': document({ data: [book(1)], links: { next: { href: '?page=2' } } }),
        '/people/9/books?page=2': document({ data: [book(2)], links: { next: null } }),
      },
      on,
    );
    expect(titlesOf(await collect(api.root().items('books')))).toEqual(['Book 1', 'Book 2']);
    expect((await failure(api.follow('books', { where: { id: 2 } }))).message).toContain('links to a collection');
  });

  test('many items that share one large resource stay within the limits', async () => {
    const ids = Array.from({ length: 2000 }, (_, id) => id);
    const prolific = { ...author, relationships: { books: { data: ids.map((id) => ref('Book', id)) } } };
    const page = await read(document({ data: ids.map(book), included: [prolific] }), on);
    expect(new Set(page.embedded().map((item) => item.embedded('author')[0]!.self))).toEqual(
      new Set([`${ROOT}people/9`]),
    );
  });

  test('it is found by its shape, and declines what is not JSON:API', async () => {
    expect((await read(json({ data: book(1) }), on)).format).toBe('json-api');
    expect((await read(json({ data: [{ id: 1, type: 'a' }] }), on)).format).toBe('json');
    expect((await read(document({ links: [{ rel: 'up', href: '/' }] }), on)).rels).toEqual(['up']);
  });

  test('its media type is asked for with no parameter, after the formats with forms', async () => {
    const { api, received } = await connect({ '/': json({}) }, { formats: allFormats });
    await api.root();
    expect(received[0]!.headers.accept).toMatch(
      /^application\/prs\.hal-forms.* application\/vnd\.api\+json, .*text\/html;q=0\.2/,
    );
  });

  test('while it is off, data is as sent, and following or paging names the option', async () => {
    const page = await read(document({ data: [book(1)], links: { next: `${ROOT}2` } }));
    expect(page.data.data).toEqual([book(1)]);
    for (const work of [page.follow('next'), collect(page.items()), collect(page.pages()), page.submit('create')]) {
      expect(await failure(work)).toMatchObject({
        code: 'UNSUPPORTED_MEDIA_TYPE',
        remedy: 'formats',
        message: expect.stringContaining('jsonApi'),
      });
    }
  });
});

describe('writing', () => {
  const library = () =>
    connect(
      {
        '/': document({ data: [book(1)], included: [author] }),
        '/books/1': document({ data: book(1) }),
        '/people/9': document({ data: author }),
      },
      on,
    );

  test("create takes the members' type, and a Resource for a relationship", async () => {
    const { api, received } = await library();
    await api.root().submit('create', { title: 'New', pages: 3, author: await api.go('/people/9') });
    expect([received.at(-1)!.headers['content-type'], JSON.parse(received.at(-1)!.body)]).toEqual([
      TYPE,
      {
        data: {
          type: 'Book',
          attributes: { title: 'New', pages: 3 },
          relationships: { author: { data: ref('Person', 9) } },
        },
      },
    ]);
  });

  test('update patches what is named, and keeps the rest of a nested attribute', async () => {
    const { api, received } = await library();
    await api.follow('item').update({ shelf: { row: 5 }, author: null });
    expect(received.at(-1)).toMatchObject({ method: 'PATCH', url: '/books/1' });
    expect(JSON.parse(received.at(-1)!.body).data).toEqual({
      ...ref('Book', 1),
      attributes: { shelf: { row: 5, column: 2 } },
      relationships: { author: { data: null } },
    });
  });

  test('send wraps plain values, and leaves a whole document alone', async () => {
    const { api, received } = await library();
    const page = await api.root();
    const whole = { data: { type: 'Book', attributes: { title: 'New' } } };
    for (const body of [{ title: 'New' }, whole]) await page.send({ method: 'POST', body });
    expect(received.slice(1).map(({ body }) => JSON.parse(body))).toEqual([whole, whole]);
  });

  test('a relationship whose type is unknown is refused by name', async () => {
    const { api } = await library();
    expect(await failure(api.root().submit('create', { editor: 4 }))).toMatchObject({
      code: 'INVALID_FORM',
      message: expect.stringContaining('"editor"'),
    });
  });

  test('the answer to a create is deleted at its Location, never at the collection', async () => {
    const { links: _, ...created } = book(2);
    const { api, log } = await connect(
      { 'POST /': document({ data: created }, { location: '/b/2' }, 201), '*': document({ data: [] }) },
      on,
    );
    await (await api.root().submit('create', { type: 'Book' })).submit('delete');
    expect(log().at(-1)).toBe('DELETE /b/2');
  });

  test('Allow withholds an implied action', async () => {
    expect((await read(document({ data: [] }), on)).can('create')).toBe(true);
    expect((await read(document({ data: [] }, { allow: 'GET' }), on)).can('create')).toBe(false);
  });

  test('errors are faults under the names that the caller used', async () => {
    const errors = [
      { detail: 'is taken', code: 'unique', source: { pointer: '/data/attributes/shelf/row' } },
      { title: 'is missing', source: { pointer: '/data/relationships/author/data' } },
      { detail: 'Closed today.', source: { pointer: '/data' } },
    ];
    expect((await failure(read(document({ errors }, {}, 422), on))).problem).toMatchObject({
      code: 'unique',
      detail: 'Closed today.',
      faults: [
        { field: 'shelf.row', message: 'is taken' },
        { field: 'author', message: 'is missing' },
      ],
    });
  });
});

describe('selecting within a to-many relationship', () => {
  const tag = (id: string) => ({ type: 'tags', id, attributes: { name: `tag ${id}` } });
  const tags = { data: ['1', '2'].map((id) => ({ type: 'tags', id })), links: { related: '/tags' } };
  const post = (included: object[]) =>
    read(typed('application/vnd.api+json')({ data: { type: 'posts', id: '1', relationships: { tags } }, included }), {
      formats: [jsonApi],
    });

  test.each([{ index: 1 }, { where: { name: 'tag 2' } }])('%j finds an included member', async (step) => {
    expect((await (await post([tag('1'), tag('2')])).follow('tags', step)).data.id).toBe('2');
  });

  test.each([{ index: 0 }, { where: { name: 'tag 2' } }])('%j says why it cannot look behind a link', async (step) => {
    expect((await failure((await post([])).follow('tags', step))).message).toContain('links to a collection');
  });
});

test('the text and bytes of a member keep its digits', async () => {
  const member = '{"type":"a","id":"1","attributes":{"price":1.10,"pi":3.14159265358979323846}}';
  const list = await read(typed('application/vnd.api+json')(`{"data":[${member}]}`), { formats: [jsonApi] });
  const [item] = list.embedded('item');
  expect([item!.text(), Buffer.from(item!.bytes()).toString()]).toEqual([member, member]);
});
