import { jsonApi } from 'relway/formats';
import { type ApiMap, diffMaps, mapApi } from 'relway/survey';
import { expect, test } from 'vitest';
import { serve, typed } from '../support/server.js';
import { diffOf, kindOf, mapOf, summary, to } from './support.js';

const POST = { title: 'a', content: 'b', sticky: false };
const MEDIA = { title: 'a', source_url: 'c', mime_type: 'd' };

const list = (path: string, data: object) => [1, 2].map((id) => ({ id, ...data, ...to({ self: `${path}/${id}` }) }));
const each = (members: any[]) => Object.fromEntries(members.map((one) => [one._links.self.href, one]));

/** As in WordPress: each type links `items` to a list of its own. */
function blog({ post = POST as object, media = MEDIA as object, wrap = (members: object[]): object => members } = {}) {
  const [posts, files] = [list('/posts', post), list('/media', media)];
  return {
    '/': to({ types: ['/types/post', '/types/attachment'] }),
    '/types/post': { name: 'Posts', ...to({ items: '/posts' }) },
    '/types/attachment': { name: 'Media', ...to({ items: '/media' }) },
    '/posts': wrap(posts),
    '/media': wrap(files),
    ...each([...posts, ...files]),
  };
}

/** The properties of each kind that has an `id`, with `?` on those that only some samples had. */
const recordsOf = ({ kinds }: ApiMap) =>
  kinds
    .map(({ data }) => (data.properties ?? []).map(({ name, sometimes }) => name + (sometimes ? '?' : '')))
    .filter((names) => names.includes('id'))
    .map(String)
    .sort();

const TWO_KINDS = ['content,id,sticky,title', 'id,mime_type,source_url,title'];

test.each([
  ['bare arrays', blog()],
  ['HAL collections', blog({ wrap: (item) => ({ total: 2, _embedded: { item } }) })],
  ['collections with a title', blog({ wrap: (things) => ({ title: 'All', _embedded: { things } }) })],
  ['collections of links', blog({ wrap: (members) => to({ item: Object.keys(each(members)) }) })],
  [
    'lists that the root links too',
    { ...blog(), '/': to({ types: ['/types/post', '/types/attachment'], posts: '/posts', videos: '/media' }) },
  ],
  [
    'one mixed list',
    { ...blog(), '/': { _embedded: { results: [...list('/posts', POST), ...list('/media', MEDIA)] } } },
  ],
])('one rel leads to two kinds, in %s', async (_, documents) => {
  expect(recordsOf(await mapOf(documents))).toEqual(TWO_KINDS);
});

test('the example in docs/reference/survey.md gives the kinds that it says', async () => {
  const posts = [1, 2].map((id) => ({
    id,
    content: 'a',
    ...(id === 2 && { subtitle: 'b' }),
    ...to({ self: `/posts/${id}` }),
  }));
  const media = [{ id: 7, source_url: 'c', ...to({ self: '/media/7', post: '/posts/1' }) }];
  const map = await mapOf({
    ...blog(),
    '/posts': { _embedded: { item: posts }, ...to({ next: '/posts?page=2' }) },
    '/posts?page=2': { _embedded: { item: posts } },
    '/media': { _embedded: { item: media } },
    ...each([...posts, ...media]),
  });
  expect(recordsOf(map)).toEqual(['content,id,subtitle?', 'id,source_url']);
  expect(map.kinds).toHaveLength(6);
});

test('a collection whose members only have more properties is another kind too', async () => {
  expect(recordsOf(await mapOf(blog({ media: { ...POST, size: 1 } })))).toHaveLength(2);
});

test('the lists of two owners stay one kind, whatever optional properties their members have', async () => {
  const [anns, bobs] = [list('/users/ann/orders', { gift: 'a' }), list('/users/bob/orders', { coupon: 'b' })];
  const map = await mapOf({
    '/': to({ users: ['/users/ann', '/users/bob'] }),
    '/users/ann': { name: 'a', ...to({ orders: '/users/ann/orders' }) },
    '/users/bob': { name: 'b', ...to({ orders: '/users/bob/orders' }) },
    '/users/ann/orders': anns,
    '/users/bob/orders': bobs,
    ...each([...anns, ...bobs]),
  });
  expect(recordsOf(map)).toEqual(['coupon?,gift?,id']);
});

test('a diff compares each of the two kinds with its own successor', async () => {
  const { sticky, ...withoutSticky } = POST;
  const { mime_type, ...withoutType } = MEDIA;
  expect(await diffOf(blog(), blog())).toEqual({});
  expect(await diffOf(blog(), blog({ post: withoutSticky }))).toEqual({
    breaking: ['types>items: property [].sticky removed', 'types>items>item: property sticky removed'],
  });
  expect(await diffOf(blog(), blog({ media: withoutType }))).toEqual({
    breaking: ['types>items: property [].mime_type removed', 'types>items>item: property mime_type removed'],
  });
});

test('a kind that the new crawl did not meet is not checked, and breaks nothing', async () => {
  const diff = await diffOf(blog(), { ...blog(), '/': to({ types: ['/types/post'] }) });
  expect(Object.keys(diff)).toEqual(['notChecked']);
});

test('JSON:API resources that include each other in a circle are mapped', async () => {
  const [post, ann] = [
    { type: 'posts', id: '1' },
    { type: 'people', id: '2' },
  ];
  const { url } = await serve({
    '/': typed('application/vnd.api+json')({
      data: [{ ...post, attributes: { title: 'a' }, relationships: { author: { data: ann } } }],
      included: [{ ...ann, attributes: { name: 'b' }, relationships: { posts: { data: [post] } } }],
    }),
  });
  const { kinds } = await mapApi(url, { formats: [jsonApi] });
  expect(kinds.flatMap(({ rels }) => rels.map(({ name }) => name))).toEqual(
    expect.arrayContaining(['author', 'posts']),
  );
});

test('a diff of 3,000 rels finds the one that is gone', async () => {
  const rels = Array.from({ length: 3000 }, (_, n) => ({ name: `rel${n}`, to: ['root'] }));
  const base = await mapOf({ '/': {} });
  const withRels = (rels: object[]) => ({ ...base, kinds: [{ ...kindOf(base, 'root'), rels }] }) as ApiMap;
  expect(summary(await diffMaps(withRels(rels), withRels(rels.slice(1))))).toEqual({
    breaking: ['rel0: rel rel0 removed'],
  });
});
