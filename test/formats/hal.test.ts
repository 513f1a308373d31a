import { describe, expect, test } from 'vitest';
import { collect, connect, dataOf, failure, ROOT, read } from '../support/client.js';
import { hal, json, links, typed } from '../support/server.js';

describe('HAL as servers send it', () => {
  test.each([
    { _links: { previous: null } },
    { _links: null },
    { _embedded: null },
    { _links: [] },
    { _embedded: { previous: null } },
  ])('null and empty sections are absent: %j', async (controls) => {
    const resource = await read(hal({ n: 1, ...controls }));
    expect([resource.data, resource.rels, resource.warnings]).toEqual([{ n: 1 }, [], []]);
  });

  test('a null href is no link', async () => {
    const { api, log } = await connect({ '/': hal({ _links: { owner: { href: null } } }) });
    expect((await failure(api.follow('owner'))).code).toBe('LINK_NOT_FOUND');
    expect(log()).toEqual(['GET /']);
  });

  test('a link keeps its extra keys', async () => {
    const resource = await read(
      hal({ _links: { edit: { href: 'e', method: 'patch', payload: { a: 1 }, title: 'Edit' } } }),
    );
    expect(resource.link('edit')).toMatchObject({
      rel: 'edit',
      href: `${ROOT}e`,
      method: 'patch',
      payload: { a: 1 },
      title: 'Edit',
    });
  });

  test.each([
    [{ n: 1 }, [{ n: 1 }]],
    [
      [{ n: 1 }, { n: 2 }],
      [{ n: 1 }, { n: 2 }],
    ],
    [
      [[{ n: 1 }], [[{ n: 2 }]]],
      [{ n: 1 }, { n: 2 }],
    ],
  ])('embedded %j is a flat list', async (item, expected) => {
    expect(dataOf((await read(hal({ _embedded: { item } }))).embedded('item'))).toEqual(expected);
  });

  test('a page with no _embedded has no items', async () => {
    const page = await read(hal({ page: { totalElements: 0 } }));
    expect([await collect(page.items('books')), await page.followAll('books'), page.embedded('books')]).toEqual([
      [],
      [],
      [],
    ]);
  });

  test.each([{ templated: true }, {}])('a templated self is expanded with no variables: %j', async (flag) => {
    const { api, log, origin } = await connect({
      '*': hal({ _links: { self: { href: '/b/4{?projection}', ...flag } } }),
    });
    const book = await api.root();
    await book.refresh();
    expect([book.self, log()[1]]).toEqual([`${origin}/b/4`, 'GET /b/4']);
  });

  test('braces are expanded once params are given, whatever "templated" says', async () => {
    const { api, log } = await connect({
      '*': hal({ _links: { 'pb:pact': { href: '/p/{name}', templated: false } } }),
    });
    await api.follow('pb:pact', { params: { name: 'a b' } });
    expect(log()).toEqual(['GET /', 'GET /p/a%20b']);
  });

  test('curies may be one object, and embedded resources inherit them', async () => {
    const curies = { name: 'acme', href: 'https://rels.test/{rel}', templated: true };
    const root = await read(
      hal({ _links: { curies }, _embedded: { item: { _links: { 'acme:owner': { href: '/o' } } } } }),
    );
    const [item] = root.embedded();
    expect(item!.link('https://rels.test/owner').href).toBe(`${ROOT}o`);
    expect(item!.docs('owner')).toBe('https://rels.test/owner');
  });

  test('_embed and application/vnd.hal+json are HAL, and paging goes by the URL fetched', async () => {
    const page = (n: number, next?: object) =>
      typed('application/vnd.hal+json')({ _links: { self: { href: '/' }, next }, _embed: { questions: [{ n }] } });
    const { api } = await connect({ '/': page(1, { href: '/?page=2' }), '/?page=2': page(2) });
    expect(dataOf(await collect(api.root().items('questions')))).toEqual([{ n: 1 }, { n: 2 }]);
    expect((await (await api.follow('next')).refresh()).embedded()[0]!.data).toEqual({ n: 2 });
  });

  test('a broken link costs only itself', async () => {
    const resource = await read(hal({ _links: { bad: { href: 7 }, worse: {}, good: { href: '/g' } } }));
    expect(resource.rels).toEqual(['good']);
    expect(resource.warnings.map(({ code }) => code)).toEqual(['BROKEN_CONTROL', 'BROKEN_CONTROL']);
  });

  test('__proto__ and constructor are ordinary names', async () => {
    const text =
      '{"__proto__":{"x":1},"constructor":2,"_links":{"__proto__":{"href":"/p"},"constructor":{"href":"/c"}}}';
    const resource = await read(hal(text));
    expect(Object.entries(resource.data)).toEqual([
      ['__proto__', { x: 1 }],
      ['constructor', 2],
    ]);
    expect([resource.link('__proto__').href, resource.link('constructor').href]).toEqual([`${ROOT}p`, `${ROOT}c`]);
    expect((await read(links({}))).has('constructor')).toBe(false);
  });
});

describe('bare arrays', () => {
  test('members are resources, with their links', async () => {
    const list = await read(json([{ n: 1, links: [{ rel: 'self', href: '/1' }] }]));
    expect((await list.followAll('item')).map(({ data, self }) => [data, self])).toEqual([[{ n: 1 }, `${ROOT}1`]]);
  });

  test('pages come through the Link header', async () => {
    const post = (n: number) => ({ n, _links: { self: [{ href: `/${n}` }] } });
    const { api, origin } = await connect({
      '/': json([post(1), post(2)], { link: '</?page=2>; rel="next"' }),
      '/?page=2': json([post(3)]),
    });
    expect((await collect(api.root().items('item'))).map(({ self }) => self)).toEqual(
      [1, 2, 3].map((n) => `${origin}/${n}`),
    );
  });
});

describe('the Link header', () => {
  test('every link is found', async () => {
    const link = ['</a,b>;rel=next;x, </c>;rel="prev first"', `</d>; title="x, <y>; z"; rel=up; title*=UTF-8''n%c3%a4`];
    const { api, origin } = await connect({ '/': json({}, { link }) });
    const root = await api.root();
    expect(root.links.map(({ rel, href }) => `${rel} ${href.replace(origin, '')}`)).toEqual([
      'next /a,b',
      'prev /c',
      'first /c',
      'up /d',
    ]);
    expect(root.link('up').title).toBe('nä');
  });

  test('a link that the body has too counts once', async () => {
    expect((await read(links({ next: '/2' }, { link: `<${ROOT}2>; rel=next` }))).links).toHaveLength(1);
  });
});
