import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { type Answer, hal, inTurn, json, reset, serve } from '../../support/server.js';
import { shopApi } from '../../ui/apis.js';
import { expectAccessible, setUpExplorer } from './page.js';

const explore = setUpExplorer();

async function openShop(width = 1280) {
  const api = await serve(shopApi());
  const writes = () => api.received.filter(({ method }) => method === 'POST');
  return { api, writes, ...(await explore(['ui', api.url], { viewport: { width, height: 800 } })) };
}

test.each([1280, 400])('each state is accessible at %i pixels', { timeout: 180_000 }, async (width) => {
  const { page, url, shows, button, at } = await openShop(width);
  await at('Tea shop');
  await expectAccessible(page);
  await page.getByRole('tab', { name: 'Raw' }).click();
  await shows('content-type');
  await expectAccessible(page);
  const states = {
    nothing: 'Nothing here',
    gone: 'The shop has moved',
    logo: 'of image/png',
    archive: 'A binary body',
    catalogue: 'Tea 1',
    'shop:orders': 'Place an order',
  };
  for (const [rel, text] of Object.entries(states)) {
    await page.goto(`${url}#/${rel}`);
    await shows(text);
    await expectAccessible(page);
  }
  await button('Place an order').click();
  await button('Review request').click();
  await shows('is required');
  await expectAccessible(page);
});

test('the page says that it is loading, and that the explorer has stopped', async () => {
  let answer = (_: Answer): void => {};
  const held = new Promise<Answer>((resolve) => {
    answer = resolve;
  });
  const api = await serve({ '/': () => held });
  const { page, at, button, shows, child } = await explore(['ui', api.url, '--timeout', '60']);
  await at('Loading');
  await expectAccessible(page);
  answer(hal({ name: 'Late' }));
  await at('Late');
  child.kill();
  await once(child, 'close');
  await button('Refresh').click();
  await shows('Is relway ui still running?');
});

test('each control gives its value, and a failed submit keeps them all', async () => {
  const { api, writes, link, button, field, send, shows, page } = await openShop();
  api.routes['POST /orders'] = inTurn(reset, hal({ state: 'placed' }, {}, 201));
  await link('shop:orders').click();
  await button('Place an order').click();
  await field('Tea').selectOption({ label: 'Sencha' });
  for (const box of ['large', 'milk', 'honey', 'Gift']) await field(box).check();
  await field('Cups').fill('2');
  await field('Day').fill('2030-01-31');
  await field('Remark').fill('Hot,\nplease');
  await button('Review request').dblclick();
  await button('Send POST').waitFor();
  expect(writes()).toEqual([]);
  await button('Send POST').click();
  await shows('The server may have applied the write');

  await page.goBack();
  await link('shop:orders').click();
  await button('Place an order').click();
  await send();
  await shows('order: 201 Created');
  const order = { tea: 's2', size: 'large', extras: ['milk', 'honey'], cups: 2, day: '2030-01-31', gift: true };
  const expected = { ...order, remark: 'Hot,\nplease', shop: 'leeds' };
  expect(writes().map(({ body }) => JSON.parse(body))).toEqual([expected, expected]);
});

test("after a conflict, the edit is kept and goes on top of the other's change", async () => {
  const { api, link, button, field, send, shows, holds } = await openShop();
  await link('note').click();
  await button('Edit the data').click();
  await field('text').fill('Mine');
  api.routes['GET /note'] = json({ text: 'Hello', price: 99 }, { etag: '"v2"' });
  api.routes['PUT /note'] = ({ headers }) => ({ status: headers['if-match'] === '"v2"' ? 204 : 412 });
  await send();
  await button('Read it again, and keep my changes').click();
  await holds('price', '99');
  await button('Send PUT').click();
  await shows('update: 204');
  const { body } = api.received.findLast(({ method }) => method === 'PUT')!;
  expect(JSON.parse(body)).toEqual({ text: 'Mine', price: 99 });
});

test('a file goes up, and another comes down, byte for byte', async () => {
  const { writes, link, button, field, send, shows, page } = await openShop();
  await link('archive').click();
  const [download] = await Promise.all([page.waitForEvent('download'), link('Download').click()]);
  const buffer = readFileSync(await download.path());
  expect([download.suggestedFilename(), [...buffer]]).toEqual(['archive.zip', [0x50, 0x4b, 0, 0xff]]);

  await link('root').click();
  await link('shop:orders').click();
  await button('Upload a receipt').click();
  await field('Receipt').setInputFiles({ name: 'receipt.zip', mimeType: 'application/zip', buffer });
  await send();
  await shows('upload: 201 Created');
  expect(writes()[0]!.body).toContain('filename="receipt.zip"');
  expect(writes()[0]!.bytes.includes(buffer)).toBe(true);
});

test('the tree folds, a link has its docs, and a template takes its variables', async () => {
  const { api, button, holds, field, at, link, page } = await openShop();
  await holds('city', 'Leeds');
  await button(/^address/).click();
  expect(await page.getByText('Leeds').count()).toBe(0);
  expect(await link('docs of shop:orders').getAttribute('href')).toBe(`${api.url}docs/orders`);
  await link('deprecated').waitFor();
  await field('name').fill('assam');
  await button('Follow').click();
  await at('Assam');
});

test('a long text is shown by its start until it is asked for', async () => {
  const api = await serve({ '/': json({ text: `${'x'.repeat(5000)} the end` }) });
  const { button, shows, card } = await explore(['ui', api.url]);
  expect(await card('Data').innerText()).not.toContain('the end');
  await button('Show all 5,008 characters').click();
  await shows('the end');
});

test('a list of 10,000 draws only what is visible, and its last item can be reached', async () => {
  const { page, link, at } = await openShop();
  await link('catalogue').click();
  await link('Tea 1').waitFor();
  expect(await page.getByRole('row').count()).toBeLessThan(40);
  await page.getByRole('group', { name: 'Table of teas' }).press('End');
  await link('Tea 10000').waitFor();
  expect(await page.getByRole('row').count()).toBeLessThan(40);
  await page.getByRole('searchbox').fill('tea 4321');
  await link('Tea 4321').click();
  await at('Tea 4321');
});
