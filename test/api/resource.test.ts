import { inspect } from 'node:util';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { connect, failure, ROOT, read } from '../support/client.js';
import { hal, inTurn, siren } from '../support/server.js';

test('changing what one caller got never changes what another sees', async () => {
  const body = { tags: ['a'], _links: { up: { href: '/' } }, _embedded: { item: { n: [1] } } };
  const { api, log } = await connect({ '/': hal(body, { 'cache-control': 'max-age=60' }) });
  const first: any = await api.root();
  first.data.tags.push('b');
  first.raw.tags.push('b');
  first.embedded()[0].data.n.push(2);
  first.bytes().fill(0);
  first.headers.set('cache-control', 'no-store');
  expect(() => Object.assign(first.links[0], { href: '/x' })).toThrow();

  const second = await api.root();
  expect([second.data, second.raw, second.embedded()[0]!.data]).toEqual([{ tags: ['a'] }, body, { n: [1] }]);
  expect([second.text(), second.headers.get('cache-control'), second.fromCache]).toEqual([
    JSON.stringify(body),
    'max-age=60',
    true,
  ]);
  expect(log()).toHaveLength(1);
});

test('refresh reads the same thing, not what its alias leads to today', async () => {
  const order = (n: number, paid = false) =>
    hal({ n, paid, _links: { self: { href: `/orders/${n}` } } }, { 'cache-control': 'max-age=60' });
  const { api } = await connect({
    '/latest': inTurn(order(1), order(2)),
    '/orders/1': inTurn(order(1), order(1, true)),
  });
  const again = await (await api.go('/latest')).refresh();
  expect([again.data, (await again.refresh()).data]).toEqual([
    { n: 1, paid: false },
    { n: 1, paid: true },
  ]);
});

test('an embedded resource with no self has only its copy', async () => {
  const root = await read(hal({ _embedded: { item: { n: 1 } } }, { etag: '"parent"' }));
  const item = await root.follow('item');
  expect([item.isEmbedded, item.self, item.text(), [...item.headers]]).toEqual([true, undefined, '{"n":1}', []]);
  for (const work of [
    item.refresh(),
    item.send({ method: 'DELETE' }),
    root.follow('item', { embedded: false }),
    () => root.link('item'),
  ]) {
    expect((await failure(work)).message).toContain('self link');
  }
});

test('link, has, can and docs', async () => {
  const root = await read(
    hal({
      _links: { 'https://rels.test/a': { href: '/a' }, b: { href: '/b', profile: '/profiles/b' }, c: { href: '/c' } },
      _embedded: { item: [1, 2].map((n) => ({ n, _links: { self: { href: `/${n}` } } })) },
      _templates: { edit: {} },
    }),
  );
  expect([root.has('a'), root.has('item'), root.has('z'), root.can('edit'), root.can('z')]).toEqual([
    true,
    true,
    false,
    true,
    false,
  ]);
  expect(['a', 'b', 'c'].map((rel) => root.docs(rel))).toEqual(['https://rels.test/a', `${ROOT}profiles/b`, undefined]);
  expect(root.link('item', { where: { n: 2 } })).toMatchObject({ rel: 'item', href: `${ROOT}2` });
  expect(await failure(() => root.action('edti'))).toMatchObject({ code: 'ACTION_NOT_FOUND', available: ['edit'] });
});

test('as checks the data, and reports every fault', async () => {
  const root = await read(hal({ n: '1', who: {} }));
  expect(root.as(z.object({ n: z.coerce.number() }))).toEqual({ n: 1 });
  const error = await failure(() => root.as(z.object({ n: z.number(), who: z.object({ name: z.string() }) })));
  expect([error.code, error.faults.map(({ field }: any) => field)]).toEqual(['SCHEMA_MISMATCH', ['n', 'who.name']]);
  expect((await failure(() => root.as(z.any().refine(async () => false)))).code).toBe('SCHEMA_MISMATCH');
  expect((await failure(() => root.as({} as never))).code).toBe('INVALID_OPTION');
});

test('it prints short and as text, however large it is', async () => {
  const properties = Object.fromEntries(Array.from({ length: 500 }, (_, n) => [`key${n}`, n]));
  const entities = Array.from({ length: 500 }, () => ({ rel: 'item', properties }));
  const root = await read(
    siren({ title: '\u001b[2J\u009b', properties, entities, actions: [{ name: 'pay', href: '/' }] }),
  );
  const printed = inspect(root);
  expect(printed).toMatch(/^Resource \{.*key0.*item ×500.*pay/s);
  expect(printed.length).toBeLessThan(600);
  expect(printed.replaceAll('\n', '')).not.toMatch(/\p{Cc}/u);
  expect([inspect(root.follow('item').follow('up')), JSON.stringify(root)]).toEqual([
    "Route [ 'item', 'up' ]",
    JSON.stringify(properties),
  ]);
});
