import { createClient } from 'relway';
import { describe, expect, test } from 'vitest';
import { connect, dataOf, failure, ROOT, read } from '../support/client.js';
import { hal, json, links, serve, siren } from '../support/server.js';

describe('an empty href', () => {
  test.each(['', ' '])('%j is no link, so a write through it cannot hit its carrier', async (href) => {
    const { api, log } = await connect({ '*': links({ self: '', coupon: href }) });
    expect((await failure(api.follow('coupon').send({ method: 'DELETE' }))).code).toBe('LINK_NOT_FOUND');
    expect(log()).toEqual(['GET /']);
  });

  test.each(['', '#'])('%j is no action either', async (href) => {
    const resource = await read(hal({ _links: { remove: { href, method: 'DELETE' } } }));
    expect(resource.actions).toEqual([]);
    expect(resource.links).toHaveLength(href === '#' ? 1 : 0);
  });

  test("is the document for its own self and its form, and never for an embedded item's self", async () => {
    const self = [{ rel: ['self'], href: '' }];
    const page = await read(
      siren({ links: self, actions: [{ name: 'a', href: '' }], entities: [{ rel: ['item'], links: self }] }),
    );
    expect([page.self, page.action('a').href, page.embedded()[0]!.self]).toEqual([ROOT, ROOT, undefined]);
  });
});

describe('templates', () => {
  const follow = async (link: object, params?: Record<string, unknown>) => {
    const { api, log } = await connect({ '*': hal({ _links: { to: link } }) });
    await api.follow('to', params && { params });
    return log()[1];
  };

  test.each([
    ['/health/{*path}', undefined, '/health/'],
    ['/health/{*path}', { path: 'db/main one?' }, '/health/db/main%20one%3F'],
    ['/files{*path}{?v}', { path: ['a/b', 'c'], v: 1 }, '/files/a%2Fb/c?v=1'],
    ['/x/{3F2504E0-4F89-11D3-9A0C-0305E82C3301}', undefined, '/x/%7B3F2504E0-4F89-11D3-9A0C-0305E82C3301%7D'],
    ['/x?where={"a":1}', undefined, '/x?where={%22a%22:1}'],
  ])('%s with %j is %s', async (href, params, path) => {
    expect(await follow({ href }, params)).toBe(`GET ${path}`);
  });

  test.each([
    [{ href: '/orders/{id}' }, undefined],
    [{ href: '/orders/{id}', templated: false }, undefined],
    [{ href: '/orders{?page', templated: true }, undefined],
    [{ href: '/orders/{id:\\d+}' }, { id: 1 }],
    [{ href: '/files/{*path}' }, { path: '../secret' }],
    [{ href: '/orders/{id}' }, { id: Number.NaN }],
  ])('%j with %j is refused', async (link, params) => {
    expect((await failure(follow(link, params))).code).toBe('INVALID_LINK');
  });

  test('a self that needs a variable is not the collection', async () => {
    expect((await read(hal({ _links: { self: { href: '/orders/{id}', templated: true } } }))).self).toBeUndefined();
  });
});

describe('the Link header', () => {
  test.each(['/next; rel=next', '</a>; title=x', '</a>; rel=next; anchor="/other"'])(
    '%s is skipped with a warning',
    async (link) => {
      const { rels, warnings } = await read(json({}, { link }));
      expect([rels, warnings.map(({ code }) => code)]).toEqual([[], ['BROKEN_CONTROL']]);
    },
  );

  test.each([
    [`</a>; rel=up; anchor="${ROOT}"`, { href: `${ROOT}a` }],
    ["</a>; rel='up'; rel=down", { rel: 'up' }],
    ["</a>; rel=up; title*=ISO-8859-1'de'n%E4chste", { title: 'nächste' }],
    ["</a>; rel=up; title*=UTF-8''%E4; title=plain", { title: 'plain' }],
    ['</caf\xc3\xa9>; rel=up', { href: `${ROOT}caf%C3%A9` }],
  ])('%s', async (link, expected) => {
    expect((await read(json({}, { link }))).links).toMatchObject([expected]);
  });
});

describe('embedded lists', () => {
  test('the members of an _embedded array are items', async () => {
    const page = await read(hal({ _embedded: [{ n: 1 }, { n: 2 }] }));
    expect([dataOf(page.embedded('item')), page.warnings[0]?.code]).toEqual([[{ n: 1 }, { n: 2 }], 'SPEC_VIOLATION']);
  });
});

describe('rewrite and linkBase', () => {
  test('each link, self and form is rewritten once, even by a rule that would match its own result', async () => {
    const server = await serve({
      '*': hal({
        _links: {
          self: { href: '/orders' },
          a: { href: '/a' },
          b: { href: 'b' },
          c: { href: '/c{?q}', templated: true },
        },
        _templates: { own: { method: 'POST' }, other: { method: 'POST', target: '/other' } },
      }),
    });
    const root = await createClient(`${server.origin}/api/`, {
      rewrite: { [server.origin]: `${server.origin}/api` },
    }).root();
    for (const rel of ['self', 'a', 'b', 'c']) await root.follow(rel);
    for (const name of ['own', 'other']) await root.submit(name);
    expect(server.received.map(({ url }) => url.slice(1))).toEqual([
      'api/',
      'api/orders',
      'api/a',
      'api/b',
      'api/c',
      'api/orders',
      'api/other',
    ]);
  });

  test.each([
    ['/task/1', '/engine/task/1'],
    ['people/1', '/engine/people/1'],
    ['/engine/task/1', '/engine/task/1'],
    ['?page=2', '/engine/people/7?page=2'],
  ])('under the root, %s is %s', async (href, path) => {
    const server = await serve({ '*': links({ to: href }) });
    const resource = await createClient(`${server.origin}/engine`, { linkBase: 'root' }).go('/engine/people/7');
    expect(resource.link('to').href).toBe(server.origin + path);
  });
});

describe('one rel in several media types', () => {
  const typedLinks = (...links: [string, string, string?][]) =>
    connect({ '*': json({ links: links.map(([href, type, title]) => ({ rel: 'items', href, type, title })) }) });

  test('follow takes the one that it reads best', async () => {
    const { api, log } = await typedLinks(
      ['/i?f=html', 'text/html', 'as HTML'],
      ['/i?f=jsonld', 'application/ld+json', 'as RDF'],
      ['/i?f=json', 'application/geo+json', 'as JSON'],
    );
    await api.follow('items');
    expect(log()).toEqual(['GET /', 'GET /i?f=json']);
  });

  test('different things stay ambiguous, and so do types that are all unreadable', async () => {
    const different = await typedLinks(['/a', 'text/html', 'Guide'], ['/b', 'application/json', 'Prices']);
    const unreadable = await typedLinks(['/a.pdf', 'application/pdf'], ['/a.png', 'image/png']);
    for (const { api } of [different, unreadable])
      expect((await failure(api.follow('items'))).code).toBe('AMBIGUOUS_LINK');
  });
});
