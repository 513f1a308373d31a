import { createClient } from 'relway';
import { startDemo } from 'relway/demo';
import { allFormats } from 'relway/formats';
import { diffMaps, generateTypes, mapApi } from 'relway/survey';
import { openRecording } from 'relway/testing';
import { expect, onTestFinished, test } from 'vitest';
import { json, serve, typed } from '../support/server.js';
import { diffOf, kindOf, mapOf, scratch, summary } from './support.js';

const formats = allFormats;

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
    '/about': { title: 'b', id: 1, contact: { name: 'c', url: `${ROOT}/` } },
  });
  expect(kindOf(map, 'root').data.properties?.map(({ name }) => name)).toEqual(['about', 'title']);
});
