import { expect, test } from 'vitest';
import { connect, failure, ROOT, read } from '../support/client.js';
import { type Answer, hal, halForms, json, links, typed } from '../support/server.js';

const withField = (field: object) =>
  halForms({ _templates: { default: { method: 'POST', properties: [{ name: 'f', ...field }] } } });

test('loose spellings are read', async () => {
  const properties = [{ name: 'a', required: 'true', templated: 'false', regex: '' }];
  const action = (
    await read(halForms({ _templates: { edit: { method: 'patch', contentType: '', properties } } }))
  ).action('edit');
  expect(action).toMatchObject({ method: 'PATCH', type: 'application/json', href: ROOT });
  expect(action.fields).toEqual([{ name: 'a', type: 'text', required: true, readOnly: false, classes: [] }]);
});

test('every attribute of a property is kept', async () => {
  const same = {
    type: 'textarea',
    readOnly: true,
    value: 'v',
    placeholder: 'p',
    min: 1,
    max: 9,
    step: 2,
    minLength: 3,
    maxLength: 4,
    cols: 5,
    rows: 6,
  };
  const [field] = (await read(withField({ ...same, prompt: 'Label', regex: 'a+' }))).action('default').fields;
  expect(field).toMatchObject({ ...same, title: 'Label', pattern: 'a+' });
});

test("an embedded item's template goes to that item, never to its parent", async () => {
  const _templates = { default: { method: 'DELETE' } };
  const item = [{ _links: { self: { href: '/1' } }, _templates }, { _templates }];
  const [known, nameless] = (
    await read(halForms({ _links: { self: { href: '/all' } }, _embedded: { item } }))
  ).embedded();
  expect(known!.action('default').href).toBe(`${ROOT}1`);
  expect([nameless!.actions, nameless!.warnings[0]?.code]).toEqual([[], 'BROKEN_CONTROL']);
});

test('a templated target is filled from the values', async () => {
  const find = { method: 'GET', target: '/films/{id}{?q}', properties: [{ name: 'q' }, { name: 'year' }] };
  const action = (await read(halForms({ _templates: { find } }))).action('find');
  expect(action.prepare({ id: 'a/b', q: 'x y', year: 2000 }).url).toBe(`${ROOT}films/a%2Fb?q=x%20y&year=2000`);
  expect((await failure(() => action.prepare({ q: 'x' }))).faults).toEqual([{ field: 'id', message: 'is required' }]);
});

test('a templated default is filled from the other fields', async () => {
  const properties = [{ name: 'id' }, { name: 'uri', templated: true, value: '/films/{id}' }];
  const action = (await read(halForms({ _templates: { default: { method: 'POST', properties } } }))).action('default');
  expect(action.prepare({ id: 4 }).body).toBe('{"id":4,"uri":"/films/4"}');
});

test('without _templates it is plain HAL', async () => {
  const resource = await read(halForms({ n: 1, _links: { up: { href: '/' } } }));
  expect([resource.data, resource.rels, resource.actions]).toEqual([{ n: 1 }, ['up'], []]);
});

test('inline options are choices, and maxItems 1 sends a scalar', async () => {
  const options = {
    inline: [{ id: 's', label: 'Small' }, 'm'],
    valueField: 'id',
    promptField: 'label',
    maxItems: 1,
    selectedValues: ['m'],
  };
  const action = (await read(withField({ options }))).action('default');
  expect(await action.choices('f')).toEqual([{ value: 's', title: 'Small' }, { value: 'm' }]);
  expect([action.prepare().body, action.prepare({ f: ['s'] }).body]).toEqual(['{"f":"m"}', '{"f":"s"}']);
  expect((await failure(() => action.prepare({ f: 'xl' }))).code).toBe('INVALID_FORM');
});

test.each([
  ['JSON', json([{ prompt: 'A, b', value: 'a' }])],
  ['HAL', hal({ _embedded: { sizes: [{ prompt: 'A, b', value: 'a' }] } })],
  ['CSV', typed('text/csv')('"A, b",a\r\n')],
  ['CSV with a header', typed('text/csv')('\ufeffvalue,prompt\na,"A, b"')],
])('options behind a link load on demand, as %s', async (_, list) => {
  const { api, log } = await connect({
    '/': withField({ options: { link: { href: '/sizes{?q}', templated: true } } }),
    '/sizes': list,
  });
  const action = (await api.root()).action('default');
  expect(log()).toEqual(['GET /']);
  expect(await action.choices('f', { params: { q: 'a' } })).toEqual([{ value: 'a', title: 'A, b' }]);
  expect(log()[1]).toBe('GET /sizes?q=a');
  expect((await failure(action.choices('g'))).message).toContain('Its fields are: f');
});

test.each([{ readOnly: true }, { type: 'range', min: 1, max: 3 }, { regex: '\\p{Alpha}++' }])(
  'a value is sent in spite of %j, with a warning',
  async (field) => {
    const { api, received } = await connect({ 'GET /': withField(field), 'POST /': { status: 204 } });
    const result = await api.root().submit('default', { f: 'Dune' });
    expect([received[1]!.body, result.warnings.map(({ code }) => code)]).toEqual(['{"f":"Dune"}', ['RULE_IGNORED']]);
  },
);

test('Accept ranks forms first, then HAL, JSON and anything', async () => {
  const { api, received } = await connect({ '/': hal({}) });
  await api.root();
  expect(received[0]!.headers.accept).toBe(
    'application/prs.hal-forms+json, application/vnd.siren+json, application/hal+json;q=0.9, application/json;q=0.8, */*;q=0.1',
  );
});

test('_htarget in the URL of the document outranks target and self', async () => {
  const { api, log } = await connect({
    '/': links({ form: '/form?_htarget=%2Fjobs' }),
    '/form': halForms({
      _links: { self: { href: '/form' } },
      _templates: { default: { method: 'POST', target: '/x' } },
    }),
    '/jobs': { status: 204 },
  });
  await api.follow('form').submit('default');
  expect(log().at(-1)).toBe('POST /jobs');
});

async function linkedChoices(list: Answer, names: object = {}) {
  const { api, url } = await connect({
    '/': withField({ options: { link: { href: '/list' }, ...names } }),
    '/list': list,
  });
  return { url, choices: (await api.root()).action('default').choices('f') };
}

test('valueField may name a link of each item, and is never replaced by self', async () => {
  const list = hal({ _embedded: { pets: [{ name: 'Rex', _links: { self: { href: '/p' }, owner: { href: '/o' } } }] } });
  const { url, choices } = await linkedChoices(list, { valueField: '_links.owner.href', promptField: 'name' });
  expect(await choices).toEqual([{ value: `${url}o`, title: 'Rex' }]);
  expect((await failure((await linkedChoices(list, { valueField: 'id' })).choices)).message).toContain('"id"');
});

test.each([
  'Small;s\nLarge, tall;l',
  'Small\ts\r\nLarge, tall\tl\r\n',
  'Prompt,Value\nSmall,s\n"Large, tall",l',
  'code;label\ns;Small\nl;Large, tall',
  'Sizes on offer\n\nSmall,s\n"Large, tall",l',
  'Sizes,\nname,id\nSmall,s\n"Large, tall",l',
  'Sizes, 2030\nprompt,value\nSmall,s\n"Large, tall",l',
  'sep=;\nSmall;s\nLarge, tall;l',
])('the CSV %j has two choices', async (text) => {
  expect(await (await linkedChoices(typed('text/csv')(text))).choices).toEqual([
    { value: 's', title: 'Small' },
    { value: 'l', title: 'Large, tall' },
  ]);
});

test('one column of CSV is a list of values', async () => {
  const { choices } = await linkedChoices(typed('text/csv')('id\nname\n"a,b"\n'));
  expect(await choices).toEqual([{ value: 'id' }, { value: 'name' }, { value: 'a,b' }]);
});
