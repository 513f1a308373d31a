import { expect, test } from 'vitest';
import { runExported } from '../cli/support.js';
import { json, reset, serve, siren, typed } from '../support/server.js';
import { shopApi } from './apis.js';
import { dataOf, startExplorer, tableOf, trailOf } from './support.js';

async function startShop() {
  const api = await serve(shopApi());
  const writes = () => api.received.filter(({ method }) => method !== 'GET' && method !== 'OPTIONS');
  return { api, writes, ...(await startExplorer(['ui', api.url])) };
}

test('each field gets its control, and the request that is shown is the one that is sent', async () => {
  const { open, call, fill, writes, sidebar } = await startShop();
  const screen = await open('/shop:orders');
  const { fields } = await call('form', { stop: screen.stop!, form: 0 });
  expect(fields.map(({ name, control, isList, texts }) => [name, control, isList, texts])).toEqual([
    ['tea', 'choice', false, []],
    ['size', 'choice', false, ['small']],
    ['extras', 'choice', true, []],
    ['cups', 'number', false, ['1']],
    ['day', 'date', false, []],
    ['email', 'email', false, []],
    ['remark', 'textarea', false, []],
    ['gift', 'checkbox', false, []],
  ]);
  expect(fields[0]!.choices).toEqual([
    { text: 'a1', label: 'Assam' },
    { text: 's2', label: 'Sencha' },
  ]);

  const submission = await fill(screen, 'order', { tea: 's2', extras: ['milk'], cups: '3' });
  const { lines } = await call('preview', submission);
  expect(writes()).toEqual([]);
  expect((await call('submit', submission)).notice?.title).toBe('order: 201 Created');
  const { body } = writes()[0]!;
  expect(JSON.parse(body)).toEqual({ tea: 's2', size: 'small', extras: ['milk'], cups: 3, gift: false, shop: 'leeds' });
  expect(JSON.parse(lines.slice(lines.indexOf('')).join('\n'))).toEqual(JSON.parse(body));
  expect(sidebar.curl).toContain(body);
});

test("the client's faults and the server's name their fields, and a lost answer is not called a refusal", async () => {
  const { api, open, refused, fill, writes } = await startShop();
  const screen = await open('/shop:orders');
  const wrong = await fill(screen, 'order', { cups: '10' });
  expect((await refused('submit', wrong)).faults.map(({ field }) => field)).toEqual(['tea', 'cups']);
  expect(writes()).toEqual([]);

  const errors = [{ field: 'cups', message: 'too many' }];
  api.routes['POST /orders'] = typed('application/problem+json')({ errors }, {}, 422);
  expect((await refused('submit', { ...wrong, force: true })).faults).toMatchObject(errors);
  api.routes['POST /orders'] = reset;
  expect((await refused('submit', { ...wrong, force: true })).advice).toContain('may have applied');
  expect(writes()).toHaveLength(2);
});

test('an edit keeps what was left alone, digit for digit, and notices a conflict', async () => {
  const { api, open, call, refused, fill, writes, sidebar } = await startShop();
  const screen = await open('/note');
  expect((await refused('preview', await fill(screen, 'edit'))).message).toContain('Nothing has been changed');
  await call('submit', await fill(screen, 'edit', { text: 'Bye' }));
  expect(writes()).toMatchObject([{ body: '{"text":"Bye","price":12.50}', headers: { 'if-match': '"v1"' } }]);
  expect(sidebar.program).toContain(".update({ text: 'Bye' }");

  api.routes['PUT /note'] = { status: 412 };
  expect((await refused('submit', await fill(screen, 'edit', { text: 'Again' }))).remedy).toBe('refresh');
});

test('a form that lists no fields takes its values as JSON', async () => {
  const actions = [{ name: 'add', method: 'POST', href: '/', type: 'application/json' }];
  const api = await serve({ 'GET /': siren({ actions }), 'POST /': { status: 204 } });
  const { open, call, refused, fill } = await startExplorer(['ui', api.url]);
  const submission = await fill(await open(''), 'add');
  expect((await refused('submit', { ...submission, more: '{"id":' })).message).toContain('not valid JSON');
  await call('submit', { ...submission, more: '{"id": 9007199254740993}' });
  expect(api.received.filter(({ body }) => body).map(({ body }) => body)).toEqual(['{"id":9007199254740993}']);
});

test('discover is offered where there is no form, and only once', async () => {
  const { api, open, call } = await startShop();
  api.routes['OPTIONS /note'] = json({}, { allow: 'GET, DELETE' });
  expect((await open('/shop:orders')).resource!.canDiscover).toBe(false);
  const { stop, canDiscover } = (await open('/note')).resource!;
  const { notice, resource } = await call('discover', { stop });
  expect([canDiscover, notice?.title, resource!.canDiscover]).toEqual([true, 'Discovered: delete', false]);
});

test('a new item is addressed by its list, a delete leads back there, and the program repeats both', async () => {
  const { open, call, fill, sidebar, user } = await startExplorer(['demo', '--ui']);
  const values = { question: 'Tabs?', choices: ['yes', 'no'] };
  const created = await call('submit', await fill(await open('/questions'), 'create', values));
  expect(created.address).toBe('/questions/questions;where.id=13');
  const choice = await open(tableOf(created).rows[0]!.address!, created);
  const voted = await call('submit', await fill(choice, 'vote'));
  expect(dataOf(voted).votes).toBe('1');
  const after = await call('submit', await fill(await open(created.address, voted), 'delete'));
  expect([trailOf(after), dataOf(after).total]).toEqual([['root', 'questions'], '12']);

  user.write('walk.ts', sidebar.program!);
  const { out, ...outcome } = await runExported(user);
  expect(outcome).toEqual({ code: 0, err: '' });
  expect(JSON.parse(out).total).toBe(12);
});
