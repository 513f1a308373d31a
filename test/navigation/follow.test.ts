import { createClient, expandTemplate } from 'relway';
import { describe, expect, test } from 'vitest';
import { connect, dataOf, failure, listen, read } from '../support/client.js';
import { hal, links, siren } from '../support/server.js';

const echo = ({ url }: { url: string }) => hal({ url });
const self = (href: string) => ({ _links: { self: { href } } });

describe('a Route', () => {
  test('asks nothing until it is awaited, and walks again each time', async () => {
    const { api, log, routes } = await connect({ '/': links({ latest: '/1' }), '*': echo });
    const latest = api.follow('latest');
    expect([log(), 'then' in api]).toEqual([[], false]);
    expect((await latest).data).toEqual({ url: '/1' });
    routes['/'] = links({ latest: '/2' });
    expect((await latest).data).toEqual({ url: '/2' });
  });

  test('is not changed by what the caller does to a step', async () => {
    const { api } = await connect({ '/': links({ item: '/{id}' }), '*': echo });
    const params = { id: 1 };
    const route = api.follow('item', { params });
    params.id = 2;
    expect((await route).data).toEqual({ url: '/1' });
  });

  test('has catch and finally', async () => {
    const { api } = await connect({ '/': hal({ n: 1 }) });
    expect(await api.follow('no').catch((error: any) => error.code)).toBe('LINK_NOT_FOUND');
    expect((await api.root().finally(() => {})).data).toEqual({ n: 1 });
  });

  test('go resolves against the root', async () => {
    const { origin } = await connect({ '*': echo });
    expect((await createClient(`${origin}/api/`).go('orders?a=1#top')).data).toEqual({ url: '/api/orders?a=1' });
  });
});

describe('bookmarks', () => {
  test('hold no URL, and survive a move', async () => {
    const { api, routes } = await connect({
      '/': links({ shop: '/shop' }),
      '/shop': links({ order: '/old/{id}' }),
      '*': echo,
    });
    const saved = JSON.stringify((await api.follow('shop')).follow('order', { params: { id: 2n ** 60n } }));
    routes['/shop'] = links({ order: '/new/{id}' });
    expect(saved).not.toContain('/');
    expect((await api.route(JSON.parse(saved))).data).toEqual({ url: `/new/${2n ** 60n}` });
  });

  test('version 1 opens', async () => {
    const { api } = await connect({ '/s': links({ order: '/o/{id}' }), '*': echo });
    const saved = '{"version":1,"start":"/s","steps":[{"rel":"order","params":{"id":4},"query":{"a":"b"}}]}';
    expect((await api.route(saved)).data).toEqual({ url: '/o/4?a=b' });
    expect(JSON.stringify(api.route(saved))).toBe(saved);
  });

  test('of an item start at that item', async () => {
    const { api, origin } = await connect({ '/': hal({ _embedded: { item: [self('/1'), self('/2')] } }) });
    const [, second] = await api.root().followAll('item');
    expect(second!.follow('owner').toJSON()).toEqual({ version: 1, start: `${origin}/2`, steps: [{ rel: 'owner' }] });
  });

  test.each([
    ['{"version":1,', 'not valid JSON'],
    [{ name: 'x' }, 'route.toJSON()'],
    [{ version: 2, steps: [] }, 'version 2'],
    [{ version: 1, steps: [{ rel: 'a', index: 'x' }] }, 'steps[0].index'],
    [{ version: 1, steps: [{}] }, 'rel'],
  ])('%j is refused', async (json, cause) => {
    expect((await failure(() => createClient('http://api.test').route(json as never))).message).toContain(cause);
  });
});

describe('rels', () => {
  const curies = [{ name: 'acme', href: 'https://rels.test/{rel}' }];
  const root = hal({
    _links: {
      curies,
      'acme:orders': { href: '/o' },
      'https://rels.test/users': { href: '/u' },
      NEXT: { href: '/n' },
      'a:x': { href: '/a' },
      'b:x': { href: '/b' },
    },
  });

  test.each([
    ['acme:orders', '/o'],
    ['https://rels.test/orders', '/o'],
    ['orders', '/o'],
    ['acme:users', '/u'],
    ['users', '/u'],
    ['next', '/n'],
    ['b:x', '/b'],
  ])('%s leads to %s', async (rel, url) => {
    const { api } = await connect({ '/': root, '*': echo });
    expect((await api.follow(rel)).data).toEqual({ url });
  });

  test('a local part that two rels have is ambiguous', async () => {
    expect(await failure((await read(root)).follow('x'))).toMatchObject({
      code: 'AMBIGUOUS_LINK',
      available: ['a:x', 'b:x'],
    });
  });

  test('a missing one lists those there are, nearest first, with the trail', async () => {
    const { api } = await connect({ '/': links({ shop: '/s' }), '/s': root });
    const error = await failure(api.follow('shop').follow('ordres').follow('never'));
    expect(error).toMatchObject({ code: 'LINK_NOT_FOUND', trail: [{ rel: 'shop' }, { rel: 'ordres' }] });
    expect(error.message).toContain('Its rels are: acme:orders,');
  });

  test('a deprecated link warns when it is followed', async () => {
    const { api } = await connect({
      '/': hal({ _links: { old: { href: '/o', deprecation: 'https://docs.test/old' } } }),
      '*': echo,
    });
    const events = listen(api, 'deprecation');
    expect((await api.root()).warnings).toEqual([]);
    await api.follow('old');
    expect(String((await api.follow('old')).warnings)).toContain('https://docs.test/old');
    expect(events).toHaveLength(1);
  });
});

describe('selecting', () => {
  const item = [
    { href: '/a', name: 'a', type: 'text/csv' },
    { href: '/b', name: 'b', profile: 'urn:p' },
    { href: '/c', class: ['x', 'y'] },
  ];

  test.each([
    [{ name: 'b' }, '/b'],
    [{ type: 'text/csv' }, '/a'],
    [{ profile: 'urn:p' }, '/b'],
    [{ class: ['y', 'x'] }, '/c'],
    [{ index: 1 }, '/b'],
    [{ index: -1 }, '/c'],
    [{ where: { url: '/c' } }, '/c'],
    [{ where: { name: 'a' } }, '/a'],
  ])('%j picks %s', async (step, url) => {
    const { api } = await connect({ '/': hal({ _links: { item } }), '*': echo });
    expect((await api.follow('item', step)).data).toEqual({ url });
  });

  test('several matches are an error, and so are none', async () => {
    const root = await read(hal({ _links: { item } }));
    expect((await failure(root.follow('item'))).code).toBe('AMBIGUOUS_LINK');
    expect((await failure(() => root.link('item'))).code).toBe('AMBIGUOUS_LINK');
    expect((await failure(root.follow('item', { name: 'z' }))).message).toContain('Their names are: a, b');
  });

  test.each([
    { id: '2' },
    { 'who.name': 'Bo' },
    { who: { name: 'Bo' } },
    { tags: ['x'] },
    { at: new Date(0) },
    { gone: null, id: 2 },
  ])('where %j', async (where) => {
    const second = { id: 2, who: { name: 'Bo' }, tags: ['x'], at: '1970-01-01T00:00:00Z' };
    const root = await read(
      siren({ entities: [{ id: 1 }, second].map((properties) => ({ rel: 'item', properties })) }),
    );
    expect((await root.follow('item', { where })).data).toEqual(second);
  });

  test('a thing that is linked and embedded counts once, and its copy is used', async () => {
    const root = hal({
      _links: { item: [{ href: '/1' }, { href: '/2' }] },
      _embedded: { item: { copy: true, ...self('/2') } },
    });
    const { api } = await connect({ '/': root, '*': echo });
    expect(dataOf(await api.root().followAll('item'))).toEqual([{ url: '/1' }, { copy: true }]);
    expect(dataOf(await api.root().followAll('item', { embedded: false }))).toEqual([{ url: '/1' }, { url: '/2' }]);
  });

  test('an embedded copy never enters the cache', async () => {
    const { api } = await connect({
      '/': hal({ _embedded: { item: { copy: true, ...self('/2') } } }, { 'cache-control': 'max-age=60' }),
      '*': echo,
    });
    await api.follow('item');
    expect((await api.go('/2')).data).toEqual({ url: '/2' });
  });
});

describe('templates', () => {
  const urlFor = async (href: string, step: object) => {
    const { api } = await connect({ '/': hal({ _links: { x: { href, templated: true } } }), '*': echo });
    return (await api.follow('x', step)).data.url;
  };

  test.each([
    ['/a/{id}', { params: { id: 'x/y?z#😀\n' } }, '/a/x%2Fy%3Fz%23%F0%9F%98%80%0A'],
    ['/a{/id}{?q}', {}, '/a'],
    [
      '/a{?page-size,ids[],tag*}',
      { params: { 'page-size': 0, 'ids[]': [1, 2], tag: 'one' } },
      '/a?page-size=0&ids[]=1,2&tag=one',
    ],
    ['/a/{+path}', { params: { path: 'b%2Fc/d' } }, '/a/b%2Fc/d'],
    ['/a{?constructor}', { params: {} }, '/a'],
    ['/a?k=1&q=0', { query: { q: ['&', 2], none: undefined } }, '/a?k=1&q=%26&q=2'],
  ])('%s with %j', async (href, step, url) => {
    expect(await urlFor(href, step)).toBe(url);
  });

  test.each([
    ['/a/{id}', {}],
    ['/a/{id}', { id: '' }],
    ['/a/{id}/b', { id: '..' }],
    ['/a{/id}', { id: '.' }],
    ['/a/{+id}', { id: 'x/../../y' }],
    ['/a/{+id}', { id: '%2e%2E' }],
    ['/{+id}', { id: '/other.test/' }],
    ['/a/{id}', { id: () => 1 }],
  ])('%s refuses %j', async (href, params) => {
    expect(await failure(urlFor(href, { params }))).toMatchObject({
      code: 'INVALID_LINK',
      message: expect.stringContaining('id'),
    });
  });

  test('a param that the link lacks is reported', async () => {
    const { api } = await connect({ '/': links({ x: '/x' }), '*': echo });
    expect((await api.follow('x', { params: { q: 1 } })).warnings[0]?.code).toBe('UNUSED_PARAM');
  });

  test('the expander alone is plain RFC 6570', async () => {
    expect(expandTemplate('{/a:2,b*}{;c}{#d}', { a: 'xyz', b: { k: 'v' }, c: '', d: 'a b/' })).toBe('/xy/k=v;c#a%20b/');
    expect((await failure(() => expandTemplate('{a'))).code).toBe('INVALID_LINK');
  });
});
