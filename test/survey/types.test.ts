import { readFileSync } from 'node:fs';
import { generateTypes } from 'relway/survey';
import ts from 'typescript';
import { expect, test } from 'vitest';
import * as zod from 'zod';
import { typeErrors } from './compile.js';
import { hostileApi, ODD_NAMES } from './hostile.js';
import { mapOf, to } from './support.js';

const book = { title: 'a', isbn: null, ...to({ self: '/books/1', 'x:author': '/author' }) };
const LIBRARY = {
  '/': {
    _embedded: { books: [book, { ...book, isbn: 'b', year: 1, ...to({ 'x:author': '/author' }) }] },
    ...to({ private: '/private', 'http://api.test/rels/feed': ['/photo', '/video'] }),
    _templates: {
      add: {
        method: 'POST',
        target: '/shelves/{shelf}',
        properties: [
          { name: 'title', required: true },
          { name: 'year' },
          { name: 'copies', type: 'number', required: true, value: 1 },
          { name: 'cover', type: 'file' },
          { name: 'csrf', type: 'hidden', value: 'x', required: true },
        ],
      },
    },
  },
  '/books/1': { ...book, text: 'b' },
  '/author': { name: 'c', id: 2 ** 60, salesByYear: { 2030: 1 } },
  '/photo': { class: ['photo'], properties: { size: 1, width: 1 } },
  '/video': {
    class: ['video'],
    properties: { size: 1 },
    actions: [{ name: 'play', method: 'POST', href: '/play' }],
    links: [{ rel: ['author'], href: '/author' }],
  },
  '/private': 401,
};

const CART = {
  links: [{ rel: ['product-1017'], href: '/author' }],
  actions: [
    { name: 'update', method: 'POST', href: '/', fields: [{ name: 'quantity[17]' }, { name: 'note' }] },
    { name: 'remove-17', method: 'POST', href: '/17' },
    { name: 'remove-all', method: 'POST', href: '/', fields: [{ name: 'why', required: true }] },
    { name: `${ODD_NAMES[3]}-1017`, method: 'POST', href: '/' },
  ],
};

const PROGRAM = `
import { createClient, type Client, type Resource, type Route } from 'relway';
import { type Api as Polls, type Question, type QuestionData, questionSchema } from './polls.js';
import { type Api as Library, authorSchema, type AuthorData, bookSchema, type BookData } from './library.js';
import type { Api as Cart } from './cart.js';
import type { Api as Odd } from './odd.js';

const questions = createClient<Polls>('').follow('questions');
const poll = await questions.submit('search', { q: 'Tea' }).then((found) => found.follow('questions', { index: 0 }));
poll.data.question satisfies string;
poll.as(questionSchema) satisfies QuestionData;
(await poll.follow('choices').follow('question').follow('collection')).data.total satisfies number;
for await (const one of questions.items('questions')) await one.follow('choices').submit('vote');
await questions.submit('create', { question: 'Tabs?', choices: ['yes', 'no'] });
// @ts-expect-error a wrong rel
createClient<Polls>('').follow('question');
// @ts-expect-error a rel of another kind, deep in a chain
questions.follow('questions').follow('choices').follow('choices');
// @ts-expect-error a wrong action
poll.submit('vote');
// @ts-expect-error a missing required field
questions.submit('create', { question: 'Tabs?' });
// @ts-expect-error no values at all
questions.submit('create');
// @ts-expect-error a misspelt field
questions.submit('create', { question: 'Tabs?', choices: [], autor: 'me' });
// @ts-expect-error a wrong type
questions.submit('create', { question: 1, choices: [] });
// @ts-expect-error a value for a form with no fields
poll.submit('delete', { id: 1 });
// @ts-expect-error a misspelt property
poll.data.qestion;

const library = createClient<Library>('');
const book = await library.follow('books');
book.data.isbn satisfies string | null;
book.as(bookSchema) satisfies BookData;
(await book.follow('author')).as(authorSchema) satisfies AuthorData;
(await book.follow('x:author')).data.salesByYear satisfies Record<string, number>;
(await library.follow('feed')).data.size satisfies number;
await library.root().submit('add', { title: 'a', year: 2030, shelf: 3, cover: new Blob([]) });
await library.follow('private').follow('anything').submit('at-all', { any: 1 });
await library.follow('feed').submit('play');
(await library.follow('feed').follow('author')).data.name satisfies string;
// @ts-expect-error neither a photo nor a video has it
library.follow('feed').submit('pause');
// @ts-expect-error only some books have it
book.data.year satisfies number;
// @ts-expect-error an embedded copy lacks it
book.data.text satisfies string;
// @ts-expect-error a video lacks it
(await library.follow('feed')).data.width;
// @ts-expect-error a hidden field is the server's
library.root().submit('add', { title: 'a', csrf: 'x' });

const odd = await createClient<Odd>('').root();
${ODD_NAMES.map((name) => JSON.stringify(name))
  .map(
    (name) =>
      `odd.follow(${name}).follow('up').submit(${name}, { [${name}]: 'x' }); odd.data[${name}] satisfies number;`,
  )
  .join('\n')}

const cart = createClient<Cart>('');
await cart.follow('product-1017');
await cart.root().submit('update', { 'quantity[17]': '2' });
// @ts-expect-error no such pattern
cart.root().submit('delete-17');

const created = (await questions.submit('create', { question: 'a', choices: [] })) as Resource<Question>;
created.data.votes satisfies number;
// Code that was written for any resource takes a typed one.
[poll, odd, book] satisfies Resource[];
questions satisfies Route;
library satisfies Client;
const untyped: Resource = await createClient('').follow('any').submit('thing', { at: 'all' });
untyped.data.whatever satisfies unknown;
`;

// The example's own test shows that this is what the demo gives.
const POLLS = readFileSync(new URL('../../examples/typed/polls.ts', import.meta.url), 'utf8');

function run(module: string) {
  const exports: Record<string, zod.ZodType> = {};
  const { outputText } = ts.transpileModule(module, { compilerOptions: { module: ts.ModuleKind.CommonJS } });
  new Function('exports', 'require', outputText)(exports, () => zod);
  return exports;
}

test('right programs compile, and wrong ones do not', async () => {
  const files = {
    'test/survey/polls.ts': POLLS,
    'test/survey/library.ts': generateTypes(await mapOf(LIBRARY)),
    'test/survey/odd.ts': generateTypes(await mapOf(hostileApi)),
    'test/survey/cart.ts': generateTypes(await mapOf({ '/': CART })),
    'test/survey/program.ts': PROGRAM,
  };
  expect(typeErrors(files)).toEqual([]);
}, 120_000);

test('the module has no URL, method or media type', async () => {
  const modules = POLLS + generateTypes(await mapOf(LIBRARY));
  expect(modules.replace(/^\/\/.*/gm, '')).not.toMatch(/\/|GET|POST|DELETE|http/);
});

test('schemas check what is known and keep the rest', async () => {
  const { bookSchema, authorSchema } = run(generateTypes(await mapOf(LIBRARY)));
  const data = { title: 'a', isbn: null, extra: [1] };
  expect(bookSchema!.parse(data)).toEqual(data);
  expect(bookSchema!.safeParse({ ...data, title: 1 }).success).toBe(false);
  expect(authorSchema!.safeParse({ name: 'c', id: 1, salesByYear: { 1999: 2 } }).success).toBe(true);
});

test('the schema of odd names accepts the data that it came from', async () => {
  const { _links, _templates, ...data } = JSON.parse(JSON.stringify(hostileApi('/')));
  const { apiSchema } = run(generateTypes(await mapOf(hostileApi)));
  expect(apiSchema!.safeParse(data).error).toBeUndefined();
  expect(apiSchema!.safeParse({ ...data, 名前: 'x' }).success).toBe(false);
});

const KITCHEN = {
  ...to({ cook: '/cook', owner: '/cook', resource: '/resource' }),
  address: { floor: 1 },
  _templates: {
    order: {
      method: 'POST',
      contentType: 'multipart/form-data',
      properties: [
        { name: 'cook', options: { link: { href: '/cooks' } } },
        { name: 'owner' },
        { name: 'servedAt' },
        { name: 'photo', type: 'file' },
        { name: 'day', type: 'date' },
        { name: 'price', type: 'number' },
        { name: 'hot', type: 'checkbox' },
      ],
    },
    move: {
      method: 'POST',
      properties: [{ name: 'address.city', required: true }, { name: 'address.floor' }, { name: 'address.geo.zone' }],
    },
  },
};

const VALUES = `
import { createClient, ExactNumber } from 'relway';
import type { Api } from './kitchen.js';

declare const stream: AsyncIterable<Uint8Array>;
const root = await createClient<Api>('').root();
const [cook, list] = [await root.follow('cook'), await root.follow('resource')];
root.submit('order', { cook, owner: cook, day: new Date(), servedAt: new Date(), hot: true });
root.submit('order', { cook: [cook, list, await createClient('').root(), 7n] });
for (const photo of [new Blob([]), new Uint8Array(), new ArrayBuffer(1), stream]) root.submit('order', { photo });
for (const price of [1, 2n, new ExactNumber('1.10')]) root.submit('order', { price });
root.submit('move', { 'address.city': 'Oslo', 'address.floor': 2 });
root.submit('move', { address: { city: 'Oslo', floor: 2, geo: { zone: 'a' } } });
root.submit('move', { address: { city: 'Oslo' }, 'address.floor': 2 });
// @ts-expect-error a Route has to be awaited
root.submit('order', { cook: root.follow('cook') });
// @ts-expect-error a path is not a file
root.submit('order', { photo: 'a.png' });
// @ts-expect-error not a number
root.submit('order', { price: 'cheap' });
// @ts-expect-error the required city is in neither form
root.submit('move', { address: { floor: 2 } });
// @ts-expect-error a misspelt nested field
root.submit('move', { address: { city: 'Oslo', flor: 2 } });
`;

test('a field takes each kind of value that submit can send', async () => {
  const map = await mapOf({ '/': KITCHEN, '/cook': { name: 'a' }, '/resource': [1] });
  expect(typeErrors({ 'test/survey/kitchen.ts': generateTypes(map), 'test/survey/values.ts': VALUES })).toEqual([]);
}, 120_000);
