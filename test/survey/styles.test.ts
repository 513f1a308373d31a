import { createClient } from 'relway';
import { startDemo } from 'relway/demo';
import { allFormats } from 'relway/formats';
import { diffMaps, generateTypes, mapApi } from 'relway/survey';
import { openRecording } from 'relway/testing';
import { describe, expect, onTestFinished, test } from 'vitest';
import * as styles from '../compat/link-styles.mjs';
import { collect, failure } from '../support/client.js';
import { json, serve, typed } from '../support/server.js';
import { typeErrors } from './compile.js';
import { diffOf, kindOf, mapOf, scratch, summary } from './support.js';

const formats = allFormats;
const STYLES = Object.keys(styles.STYLES);
const mapStyle = (style: string, data = {}) =>
  mapApi(styles.ROOT, { fetch: styles.library(style, data).fetch, formats });

describe.each(STYLES)('%s', (style) => {
  test('is mapped with GET alone, as a root, a list and its members', async () => {
    const { fetch, requests } = styles.library(style);
    const map = await mapApi(styles.ROOT, { fetch, formats });
    expect(requests.filter((line: string) => !line.startsWith('GET ') || line.endsWith('/lend'))).toEqual([]);
    expect(map.kinds.map(({ name }) => name).sort()).toEqual(
      ['books', style === 'ogc' ? 'feature' : 'book', 'root'].sort(),
    );
    expect(map.problems).toHaveLength(style === 'links-under-a-wrong-media-type' ? 3 : 0);
    expect(JSON.stringify(map)).not.toMatch(/library\.test|Book \d|start=/);
  });

  test('shows no change when only the number of books differs', async () => {
    const maps = await Promise.all([0, 1, 2, 3, 40].map((count) => mapStyle(style, { count })));
    for (const before of maps) {
      for (const after of maps)
        expect(await diffMaps(before, after)).toMatchObject({ breaking: [], added: [], absorbed: [] });
    }
  });

  test('is replayed, and a lost property breaks the recorded client once', async () => {
    const used = scratch()('client.har');
    const titles = async (options: object) =>
      (
        await collect(
          createClient(styles.ROOT, { formats, ...options })
            .follow('books')
            .items(),
        )
      ).map(({ data }) => data.title);
    const recording = await openRecording(used, { mode: 'record' });
    await titles({ fetch: styles.library(style).fetch, middleware: recording.middleware });
    await recording.save();
    const { middleware } = await openRecording(used, { mode: 'replay' });
    expect(await titles({ middleware })).toEqual(['Book 1', 'Book 2', 'Book 3']);

    const after = await mapStyle(style, { fieldsOf: (id: number) => ({ title: `Book ${id}` }) });
    const { breaking } = await diffMaps(await mapStyle(style), after, { used, formats });
    expect(breaking).toMatchObject([{ subject: 'property', change: 'removed', name: expect.stringMatching(/year$/) }]);
  });
});

test("every style's types know the members of its list", async () => {
  const files: Record<string, string> = {};
  for (const style of STYLES) {
    const map = await mapStyle(style);
    const list = kindOf(map, 'books').rels.find((rel) => rel.list)?.name;
    files[`test/survey/${style}.ts`] = generateTypes(map);
    files[`test/survey/use-${style}.ts`] = `import { createClient } from 'relway';
      import type { Api } from './${style}.js';
      for await (const book of createClient<Api>('').follow('books').items('${list}')) {
        book.data.year.toFixed();
        // @ts-expect-error
        book.data.title.toFixed();
      }`;
  }
  expect(typeErrors(files)).toEqual([]);
}, 60_000);

test.each(['json-api', 'collection-json'])(
  'a crawl says when %s is off, and a diff does not blame the server',
  async (style) => {
    const [on, off] = [await mapStyle(style), await mapApi(styles.ROOT, { fetch: styles.library(style).fetch })];
    expect(off.problems).toMatchObject([
      { code: 'format-off', message: expect.stringContaining(`--formats ${style}`) },
    ]);
    expect(await failure(diffMaps(on, off))).toMatchObject({ code: 'INVALID_OPTION', option: 'formats' });
    expect(Object.keys(summary(await diffMaps(off, on)))).toEqual(['notChecked']);
  },
);

test("Redfish's annotations are properties, and not email addresses", async () => {
  const names = kindOf(await mapStyle('redfish'), 'books').data.properties?.map(({ name }) => name);
  expect(names).toContain('Members@odata.count');
});

test('the crawl follows no anchor, sends no HTML form, and leaves links to HTML alone', async () => {
  const server = await serve({
    '/': json({
      links: [
        { rel: 'admin', href: '/admin' },
        { rel: 'about', href: '/about', type: 'text/html' },
      ],
    }),
    '/admin': typed('text/html')('<a href="/logout">Bye</a><a rel="next" href="/2">2</a><form action="/purge"></form>'),
  });
  const map = await mapApi(server.url, { formats });
  expect(server.log()).toEqual(['GET /', 'GET /admin']);
  const { rels, actions } = kindOf(map, 'admin');
  expect([...rels, ...actions].map(({ unvisited }) => unvisited)).toEqual(['html-page', 'html-page', 'html-page']);
});

test("the crawl follows an HTML page's <link> to an API, and not to a stylesheet", async () => {
  const server = await serve({
    '/': typed('text/html')('<link rel="stylesheet" href="/a.css"><link rel="service" href="/api">'),
    '/api': json({ name: 'a' }),
  });
  await mapApi(server.url, { formats });
  expect(server.log()).toEqual(['GET /', 'GET /api']);
});

test('JSON:API is mapped, typed and judged for one client', async () => {
  const demo = await startDemo();
  onTestFinished(demo.close);
  demo.evolve('json-api');
  const used = scratch()('client.har');
  const recording = await openRecording(used, { mode: 'record' });
  const questions = createClient(demo.url, { formats, middleware: recording.middleware }).follow('questions');
  await questions.follow('item', { index: 0 }).follow('choices', { index: 0 }).submit('vote');
  await recording.save();

  const before = await mapApi(demo.url, { formats });
  expect(before.kinds.map(({ name }) => name)).toEqual(['choice', 'question', 'questions', 'root']);
  expect(generateTypes(before)).toMatch(/create: \{\s+values: \{[^}]*\[name: string\]: unknown/);
  demo.evolve('optional-field');
  const { coverage, ...diff } = await diffMaps(await mapApi(demo.url, { formats }), before, { used, formats });
  expect(summary(diff).breaking).toEqual(['questions>item: property author removed']);
  expect(coverage?.exercised).toContainEqual([
    { rel: 'questions' },
    { rel: 'item' },
    { rel: 'choices' },
    { action: 'vote' },
  ]);
});

const ROOT = 'http://api.test';
const library = (author: unknown) => ({
  '/': { books: `${ROOT}/books` },
  '/books': { count: 1, next: null, results: [{ url: `${ROOT}/books/1`, title: 'a', author }] },
  '/books/1': { url: `${ROOT}/books/1`, title: 'a', author },
  '/authors/1': { name: 'b' },
});

test('a link in a property breaks when it stops being a URL, and not when it is null', async () => {
  const linked = library(`${ROOT}/authors/1`);
  expect((await diffOf(linked, library('Jane'))).breaking).toEqual(['books>results>author: rel author removed']);
  expect(Object.keys(await diffOf(linked, library(null)))).toEqual(['notChecked']);
});

test('a declared link that is gone is breaking, although a property of its name is always null', async () => {
  const root = (rels: string[]) => ({ '/': { author: null, links: rels.map((rel) => ({ rel, href: '/' })) } });
  expect((await diffOf(root(['self', 'author']), root(['self']))).breaking).toEqual(['author: rel author removed']);
});

test('a lost property breaks a client that reaches its resource without the list that embeds it', async () => {
  const shop = (author: object) => ({
    '/': { authors: `${ROOT}/authors`, featured: `${ROOT}/featured` },
    '/authors': { results: [author] },
    '/featured': { title: 'a', author: `${ROOT}/authors/1` },
    '/authors/1': author,
  });
  const url = `${ROOT}/authors/1`;
  const before = shop({ url, name: 'b', born: 1 });
  const used = scratch()('client.har');
  const recording = await openRecording(used, { mode: 'record' });
  const fetch = async (href: string) => Response.json(before[href.slice(ROOT.length) as '/']);
  await createClient(`${ROOT}/`, { fetch, middleware: recording.middleware }).follow('featured').follow('author');
  await recording.save();
  const diff = await diffMaps(await mapOf(before), await mapOf(shop({ url, name: 'b' })), { used });
  expect(diff.breaking).toMatchObject([{ kind: 'author', name: 'born' }]);
});

test('what conventions add is no change against a map that was made without them', async () => {
  const now = await mapOf(library(null));
  const { conventions: _, ...rest } = now;
  const old = { ...rest, kinds: [{ ...kindOf(now, 'root'), rels: [] }] };
  expect(summary(await diffMaps(old, now))).toEqual({ notChecked: ['books: rel books added'] });
  expect(summary(await diffMaps({ ...old, conventions: true }, now))).toEqual({ added: ['books: rel books added'] });
});

test('JSON:API that an old map took for plain JSON is not checked', async () => {
  const documents = { '/': { data: { type: 'shop', id: '1', attributes: { name: 'a' } } } };
  const { conventions: _, ...old } = await mapOf(documents);
  expect(Object.keys(summary(await diffMaps(old, await mapOf(documents, { formats }))))).toEqual(['notChecked']);
});

test("an object that only points to the root does not add to the root's properties", async () => {
  const map = await mapOf({
    '/': { title: 'a', about: `${ROOT}/about` },
    '/about': { title: 'b', id: 1, contact: { title: 'c', url: `${ROOT}/` } },
  });
  expect(kindOf(map, 'root').data.properties?.map(({ name }) => name)).toEqual(['about', 'title']);
});
