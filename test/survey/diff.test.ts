import { createClient } from 'relway';
import { type DemoChangeName, startDemo } from 'relway/demo';
import { diffMaps, mapApi } from 'relway/survey';
import { describe, expect, onTestFinished, test } from 'vitest';
import { diffOf, mapOf, summary, to } from './support.js';

describe('the demo', () => {
  test('each change is classified', async () => {
    const expected: Record<DemoChangeName, string[]> = {
      'urls-redirect': ['absorbed url'],
      'optional-field': ['added field author', 'added property author'],
      'hidden-field': ['absorbed field formToken'],
      'hidden-field-gone': ['absorbed field formToken'],
      'optional-field-gone': ['breaking field author', 'breaking property author'],
      'polls-move': ['absorbed url'],
      paging: ['added property page', 'added property pages'],
      linked: ['absorbed embedding'],
      'hal-forms': ['absorbed format'],
      // Only a write shows it.
      'async-create': [],
      json: ['absorbed encoding'],
      multipart: ['absorbed encoding'],
      put: ['absorbed method'],
      'urls-move': ['absorbed url'],
      'required-field': ['breaking field category', 'added property category'],
    };
    const demo = await startDemo({ paged: false });
    onTestFinished(demo.close);
    const found: Record<string, string[]> = {};
    let before = await mapApi(demo.url, { samples: 2 });
    for (const { name } of demo.changes) {
      demo.evolve(name);
      const after = await mapApi(demo.url, { samples: 2 });
      const diff = await diffMaps(before, after);
      const lines = (['breaking', 'added', 'absorbed'] as const).flatMap((verdict) =>
        diff[verdict].map(
          (one) => `${verdict} ${/field|property/.test(one.subject) ? `${one.subject} ${one.name}` : one.change}`,
        ),
      );
      found[name] = [...new Set(lines)];
      before = after;
    }
    expect(found).toEqual(expected);
  });

  test('new polls and votes leave the map as it was, and no polls at all is no change', async () => {
    const demo = await startDemo();
    onTestFinished(demo.close);
    const before = await mapApi(demo.url);
    const questions = createClient(demo.url).follow('questions');
    const poll = await questions.submit('create', { question: 'Tabs?', choices: ['yes', 'no'] });
    await poll.follow('choices', { index: 0 }).submit('vote');
    expect(await mapApi(demo.url)).toEqual(before);

    for (const _ of await demo.polls()) await questions.follow('questions', { index: 0 }).submit('delete');
    const empty = await mapApi(demo.url);
    expect(summary(await diffMaps(before, empty))).toEqual({
      notChecked: ['questions>questions: rel questions removed'],
    });
    expect(Object.keys(summary(await diffMaps(empty, before)))).toEqual(['notChecked']);
  });
});

describe('data', () => {
  test.each<[string, object, object, object]>([
    ['a nested property goes', { a: { b: 1, c: 2 } }, { a: { b: 1 } }, { breaking: [': property a.c removed'] }],
    ['a member changes type', { a: [{ b: 1 }] }, { a: [{ b: '1' }] }, { breaking: [': property a[].b type'] }],
    ['a value becomes a list', { a: 'x' }, { a: ['x'] }, { breaking: [': property a type'] }],
    [
      'a lone key is renamed',
      { a: { b: 1 } },
      { a: { c: 1 } },
      { breaking: [': property a.b removed'], added: [': property a.c added'] },
    ],
    ['null gets a value', { a: null }, { a: { b: 1 } }, {}],
    ['a value becomes null', { a: { b: 1 } }, { a: null }, { notChecked: [': property a type'] }],
    ['a list empties', { a: [{ b: 1 }] }, { a: [] }, { notChecked: [': property a type'] }],
    ["PHP's empty object fills", { a: [] }, { a: { b: 1 } }, { notChecked: [': property a type'] }],
    ['a number grows huge', { a: 1 }, { a: 2 ** 60 }, {}],
    ['a dictionary has other keys', { a: { x: 1, y: 2 } }, { a: { z: 1 } }, { notChecked: [': property a type'] }],
    ['a dictionary changes type', { a: { 1: 1 } }, { a: { 2: 'x' } }, { breaking: [': property a{} type'] }],
    [
      'the last page has no cursor',
      { n: 1, nextCursor: 'x' },
      { n: 1 },
      { notChecked: [': property nextCursor removed'] },
    ],
    ['__proto__ goes', JSON.parse('{"__proto__":1}'), {}, { breaking: [': property __proto__ removed'] }],
  ])('%s', async (_, before, after, expected) => {
    expect(await diffOf({ '/': before }, { '/': after })).toEqual(expected);
  });
});

describe('fields', () => {
  const form = (field?: object) => ({
    '/': { _templates: { go: { method: 'POST', properties: field ? [{ name: 'f', ...field }] : [] } } },
  });
  test.each<[string, object | undefined, object | undefined, string | undefined]>([
    ['new, and required with a default', undefined, { required: true, value: 0 }, 'added'],
    ['new, required and hidden', undefined, { required: true, type: 'hidden', value: 'x' }, 'absorbed'],
    ['now required', {}, { required: true }, 'breaking'],
    ['no longer has a default', { required: true, value: 'x' }, { required: true }, 'breaking'],
    ['no longer required', { required: true }, {}, 'absorbed'],
    ['text becomes a number', {}, { type: 'number' }, 'breaking'],
    ['a list becomes one value', { type: 'array[text]' }, {}, 'breaking'],
    ['an email becomes any text', { type: 'email' }, {}, 'absorbed'],
    [
      'radios become a select with other choices',
      { type: 'radio', options: ['a'] },
      { type: 'select', options: ['b'] },
      undefined,
    ],
    ['has another default', { value: 'x' }, {}, undefined],
  ])('%s', async (_, before, after, verdict) => {
    expect(Object.keys(await diffOf(form(before), form(after)))).toEqual(verdict ? [verdict] : []);
  });
});

describe('rels', () => {
  const root = (hrefs: Record<string, unknown>) => (path: string) => (path === '/' ? to(hrefs) : { n: 1 });

  test('a name that the client still finds is absorbed, and any other is breaking', async () => {
    const curies = [{ name: 'x', href: 'https://rels.test/{rel}', templated: true }];
    expect(await diffOf(root({ a: '/a' }), root({ 'x:a': '/a' }))).toEqual({ absorbed: ['a: rel a renamed'] });
    expect(Object.keys(await diffOf(root({ 'https://rels.test/a': '/a' }), root({ curies, 'x:a': '/a' })))).toEqual([
      'absorbed',
    ]);
    expect(await diffOf(root({ 'x:a': '/a' }), root({ 'y:a': '/a' }))).toEqual({
      breaking: ['x:a: rel x:a removed'],
      added: ['y:a: rel y:a added'],
    });
  });

  test('another deployment has the same rels', async () => {
    const at = (origin: string) => mapOf(root({ [`${origin}rels/a`]: `${origin}a` }), {}, origin);
    expect(await at('http://staging.test/')).toEqual(await at('https://live.test:8443/'));
  });

  test('template variables are judged like fields', async () => {
    expect(await diffOf(root({ a: '/a{?x,y}' }), root({ a: '/a{?y,z}' }))).toEqual({
      breaking: ['a: variable x removed'],
      added: ['a: variable z added'],
    });
    const templated = { href: '/a/{id}', templated: true };
    expect((await diffOf(root({ a: '/a' }), root({ a: templated }))).breaking).toEqual(['a: variable id required']);
  });

  test('a list under a new name is not an empty list', async () => {
    const list = (rel: string) => ({ '/': { _embedded: { [rel]: [{ n: 1 }] } } });
    expect((await diffOf(list('books'), list('items'))).breaking).toEqual(['books: rel books removed']);
  });

  test('a list that is gone from a page with a next one is not empty', async () => {
    const page = (more: object) => () => ({ ...to({ next: '/2' }), ...more });
    const { breaking } = await diffOf(page({ _embedded: { books: [{ n: 1 }] } }), page({}));
    expect(breaking).toEqual(['books: rel books removed']);
  });

  test('a small number is part of a name', async () => {
    const { breaking } = await diffOf(root({ 'step-1': '/1', 'step-2': '/2' }), root({ 'step-1': '/1' }));
    expect(breaking).toEqual(['step-2: rel step-2 removed']);
  });

  test('what embedded copies lose is breaking, though the whole still has it', async () => {
    const whole = { title: 'a', text: 'b', ...to({ self: '/1' }) };
    const shelf = (copy: object) => ({ '/': { _embedded: { books: [copy] } }, '/1': whole });
    const { text: _, ...short } = whole;
    expect(await diffOf(shelf(whole), shelf(short))).toEqual({ breaking: ['books: property text embedding'] });
    expect(await diffOf(shelf(short), { '/': to({ books: ['/1'] }), '/1': whole })).toEqual({
      absorbed: ['books: rel books embedding'],
    });
  });

  test('a change to one of two kinds that looked alike is found', async () => {
    const api = (b: object) => ({
      '/': to({ a: '/a', b: '/b' }),
      '/a': to({ owner: '/1' }),
      '/b': to({ owner: '/2' }),
      '/1': { id: 1, name: 'x' },
      '/2': b,
    });
    expect(await diffOf(api({ id: 2, name: 'y' }), api({ id: 2 }))).toEqual({
      breaking: ['b>owner: property name removed'],
    });
  });
});

describe('what was not reached is not removed', () => {
  const api = { '/': to({ a: '/a' }), '/a': { n: 1, ...to({ b: '/b' }) }, '/b': { m: 1 } };

  test.each([401, 404, 500, 503])('behind a %i', async (status) => {
    expect(await diffOf(api, { ...api, '/a': status })).toEqual({ notChecked: ['a: rel a unreached'] });
    expect(await diffOf({ ...api, '/a': status }, api)).toEqual({ notChecked: ['a: rel a unreached'] });
  });

  test('behind an empty answer, or beyond the budget', async () => {
    expect(await diffOf(api, { ...api, '/a': 204 })).toEqual({ notChecked: ['a: kind a format'] });
    expect(await diffOf(api, api, { budget: 2 })).toEqual({ notChecked: ['a>b: rel b unreached'] });
  });

  test('beyond an embedded summary', async () => {
    const short = { title: 'a', ...to({ self: '/1' }) };
    const shelf = { '/': { _embedded: { books: [short] } }, '/1': { ...short, text: 'b' } };
    expect(await diffOf(shelf, shelf, { budget: 1 })).toEqual({ notChecked: ['books: property text removed'] });
  });
});

describe('states', () => {
  const order = (status: string, actions: Record<string, string>, classes = ['order']) => ({
    '/': to({ order: '/order' }),
    '/order': {
      class: classes,
      properties: { status },
      actions: Object.entries(actions).map(([name, href]) => ({ name, href, method: 'POST' })),
    },
  });

  test('actions that take turns are not checked', async () => {
    expect(Object.keys(await diffOf(order('new', { pay: '/pay' }), order('paid', { refund: '/refund' })))).toEqual([
      'notChecked',
    ]);
  });

  test('nor is an action that ends with its state', async () => {
    expect(Object.keys(await diffOf(order('new', { pay: '/pay' }), order('paid', {})))).toEqual(['notChecked']);
  });

  test('a state property that goes is breaking, and excuses nothing else', async () => {
    const { breaking } = await diffOf({ '/': { status: 'a', type: 'b', n: 1 } }, { '/': { type: 'b' } });
    expect(breaking).toEqual([': property n removed', ': property status removed']);
  });

  test('what another class lacks is not checked', async () => {
    const [before, after] = [order('', { pay: '/pay' }, ['order', 'new']), order('', {}, ['order', 'paid'])];
    expect(Object.keys(await diffOf(before, after))).toEqual(['notChecked']);
  });

  test.each([{}, { settle: '/pay' }])('an action that is dropped or renamed is breaking: %o', async (actions) => {
    const { breaking } = await diffOf(order('new', { pay: '/pay' }), order('new', actions));
    expect(breaking).toEqual(['order>pay(): action pay removed']);
  });
});
