import { expect, test } from 'vitest';
import { connect, failure } from '../support/client.js';
import { hal, halForms, json, typed } from '../support/server.js';

const summary = ({ actions }: { actions: readonly any[] }) =>
  actions.map(({ name, method, fields }) =>
    `${name} ${method} ${fields.map((field: any) => field.name + (field.required ? '!' : '')).join()}`.trim(),
  );

test("Django's OPTIONS gives typed forms, without the read-only fields", async () => {
  const PUT = {
    url: { type: 'field', read_only: true },
    title: { type: 'string', required: true, max_length: 3 },
    binding: { type: 'choice', choices: [{ value: 'paper', display_name: 'Paperback' }] },
    lent: { type: 'boolean' },
  };
  const { api, received } = await connect({
    'OPTIONS /': json({ actions: { PUT } }, { allow: 'GET, PUT, PATCH, DELETE' }),
    '/': json({}),
  });
  const book = await (await api.root()).discover();
  expect(summary(book)).toEqual(['update PUT title!,binding,lent', 'patch PATCH title,binding,lent', 'delete DELETE']);
  const { faults } = await failure(book.submit('update', { title: 'long', binding: 'cloth' }));
  expect(faults.map(({ field }: any) => field)).toEqual(['title', 'binding']);
  await book.submit('patch', { lent: false });
  expect(received.at(-1)).toMatchObject({ method: 'PATCH', body: '{"lent":false}' });
});

test("WordPress's POST on a post is no create, and its defaults are not sent", async () => {
  const args = { status: { type: 'string', enum: ['draft', 'publish'], default: 'draft' }, title: { type: 'object' } };
  const endpoints = [
    { methods: ['POST', 'PUT', 'PATCH'], args },
    { methods: ['DELETE'], args: { force: { type: 'boolean' } } },
  ];
  const { api, received } = await connect({ 'OPTIONS /': json({ endpoints }), '*': json({}) });
  const post = await (await api.root()).discover();
  await post.submit('patch', { title: 'New' });
  expect(summary(post)).toEqual(['update PUT status,title', 'patch PATCH status,title', 'delete DELETE force']);
  expect(received.at(-1)!.body).toBe('{"title":"New"}');
});

test('a JSON Schema gives the fields, through references that may form a cycle', async () => {
  const schema = {
    allOf: [{ $ref: '#/$defs/base' }],
    required: ['code'],
    $defs: {
      base: {
        $ref: '#/$defs/base',
        properties: {
          id: { readOnly: true },
          code: { type: 'string', pattern: '\\d' },
          count: { type: ['integer', 'null'] },
        },
      },
    },
  };
  const { api } = await connect({
    'OPTIONS /': { headers: { allow: 'GET,POST' } },
    '/': hal({ _links: { profile: { href: '/schema' } } }),
    '/schema': typed('application/schema+json')(schema),
  });
  const page = await (await api.root()).discover();
  expect(summary(page)).toEqual(['create POST code!,count']);
  await page.submit('create', { code: 'a1b' });
  expect((await failure(page.submit('create', { code: 'ab', count: 1.5 }))).faults).toHaveLength(2);
});

test('Allow alone gives forms that take any values, and a declared form keeps its name', async () => {
  const { api, received } = await connect({
    'OPTIONS /': { headers: { allow: 'POST, PUT' } },
    '/': halForms({ _templates: { update: { method: 'PUT', properties: [{ name: 'own' }] } } }),
  });
  const resource = await (await api.root()).discover();
  await resource.submit('create', { any: [1] });
  expect([summary(resource), received.at(-1)!.body]).toEqual([['update PUT own', 'create POST'], '{"any":[1]}']);
});

test("after discover, update still uses the document's own form", async () => {
  const properties = [{ name: 'title' }, { name: 'token', type: 'hidden', value: 't' }];
  const { api, received } = await connect({
    'OPTIONS /': { headers: { allow: 'PATCH' } },
    '/': halForms({ title: 'Emma', _templates: { default: { method: 'PATCH', properties } } }),
  });
  await (await (await api.root()).discover()).update({ title: 'Nana' });
  expect(received.at(-1)).toMatchObject({ method: 'PATCH', body: '{"title":"Nana","token":"t"}' });
});

test.each([
  [405, 'POST', ['create POST']],
  [404, 'POST', []],
  [405, 'GET', []],
])('an OPTIONS that gives %i and allows %s leads to %j', async (status, allow, forms) => {
  const { api } = await connect({ 'OPTIONS /': { status, headers: { allow } }, '/': json({}) });
  expect(summary(await (await api.root()).discover())).toEqual(forms);
});

test('a server that refuses to say is an error, and not a resource with no forms', async () => {
  const { api } = await connect({ 'OPTIONS /': { status: 403 }, '/': json({}) });
  expect((await failure((await api.root()).discover())).status).toBe(403);
});
