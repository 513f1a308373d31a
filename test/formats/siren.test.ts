import { expect, test } from 'vitest';
import { connect, dataOf, failure, ROOT, read } from '../support/client.js';
import { siren } from '../support/server.js';

const formOf = async (fields: object[], action: object = {}) =>
  (await read(siren({ actions: [{ name: 'a', method: 'POST', href: '/a', fields, ...action }] }))).action('a');

test('an entity is read whole', async () => {
  const order = await read(
    siren({
      class: ['order'],
      title: 'Order',
      properties: { n: 1 },
      links: [{ rel: ['self', 'canonical'], href: '/1' }],
    }),
  );
  expect(order).toMatchObject({
    format: 'siren',
    classes: ['order'],
    title: 'Order',
    data: { n: 1 },
    self: `${ROOT}1`,
  });
  expect(order.links.map(({ rel }) => rel)).toEqual(['self', 'canonical']);
});

test('actions keyed by name, and a rel or class that is a string', async () => {
  const order = await read(
    siren({ class: 'order', links: [{ rel: 'up', href: '/' }], actions: { pay: { href: '/pay', method: 'post' } } }),
  );
  expect([order.classes, order.rels]).toEqual([['order'], ['up']]);
  expect(order.action('pay')).toMatchObject({ method: 'POST', type: 'application/x-www-form-urlencoded' });
});

test('a sub-entity needs no rel and no self, and keeps its actions', async () => {
  const entities = [
    { properties: { n: 1 } },
    { rel: 'line', properties: { n: 2 }, actions: [{ name: 'drop', href: '/2' }] },
  ];
  const order = await read(siren({ entities }));
  expect(dataOf(order.embedded())).toEqual([{ n: 1 }, { n: 2 }]);
  expect((await order.follow('line')).can('drop')).toBe(true);
});

test('an embedded link is fetched', async () => {
  const { api } = await connect({
    '/': siren({ entities: [{ rel: ['lines'], href: '/l' }] }),
    '/l': siren({ properties: { n: 2 } }),
  });
  expect((await api.follow('lines')).data).toEqual({ n: 2 });
});

test('data beside "properties" is kept', async () => {
  expect((await read(siren({ properties: { a: 1 }, b: 2 }))).data).toEqual({ a: 1, b: 2 });
});

test('arrays pass in an array field', async () => {
  expect((await formOf([{ name: 't', type: 'array[text]' }])).prepare({ t: ['a', 'b'] }).body).toBe('t=a&t=b');
});

test.each([
  [
    [
      { name: 's', type: 'radio', value: 'm' },
      { name: 's', type: 'radio', value: 'l', checked: true },
    ],
  ],
  [[{ name: 's', type: 'select', value: [{ value: 'm' }, { value: 'l', selected: true }] }]],
])('one field with choices and a default: %j', async (fields) => {
  const action = await formOf(fields);
  expect(action.fields).toMatchObject([{ name: 's', value: 'l', choices: [{ value: 'm' }, { value: 'l' }] }]);
  expect(action.prepare().body).toBe('s=l');
});

test('a field with no value is left out', async () => {
  expect((await formOf([{ name: 'a' }, { name: 'b', value: null }, { name: 'c', value: 'x' }])).prepare().body).toBe(
    'c=x',
  );
});

test("a GET action's query is merged with its href's", async () => {
  const action = await formOf([{ name: 'ql' }], { method: 'GET', href: '/q?server=a%2Cb&ql=old' });
  expect(action.prepare({ ql: 'x=1' }).url).toBe(`${ROOT}q?server=a%2Cb&ql=x%3D1`);
});

test('a ws: link is visible but not followed', async () => {
  const device = await read(siren({ links: [{ rel: ['monitor'], href: 'ws://api.test/events' }] }));
  expect(device.link('monitor').href).toBe('ws://api.test/events');
  expect((await failure(device.follow('monitor'))).code).toBe('INVALID_LINK');
});

test('a broken action or field costs only itself', async () => {
  const actions = [
    7,
    { href: '/x' },
    { name: 'bad', href: '/x', method: 'A B' },
    { name: 'good', href: '/x', fields: [{}, { name: 'f' }] },
  ];
  const resource = await read(siren({ actions }));
  expect(resource.actions.map(({ name, fields }) => [name, fields.length])).toEqual([['good', 1]]);
  expect(resource.warnings.length).toBeGreaterThanOrEqual(3);
});
