import { expect, onTestFinished, test } from 'vitest';
import type { Server } from '../servers/process.js';
import { startDjango } from '../servers/python.js';
import { startSpring } from '../servers/spring.js';
import { startZetta } from '../servers/zetta.js';
import { expectAccessible, setUpExplorer } from './page.js';

const explore = setUpExplorer();
const SLOW = { timeout: 180_000 };

async function started(starting: Promise<Server>): Promise<string> {
  const { url, close } = await starting;
  onTestFinished(close);
  return url;
}

/** What the server holds, read without relway. */
const stored = async (url: string): Promise<any> => (await fetch(url)).json();

test('Spring: create, a refused value, edit and delete, and the program repeats them', SLOW, async () => {
  const url = await started(startSpring());
  const books = async () => (await stored(`${url}books/search/byTitle?title=Sanditon`))._embedded?.books ?? [];
  const { link, button, field, faultOf, send, at, holds, shows, page, request, runProgram } = await explore([
    'ui',
    url,
  ]);
  await link('books').click();
  await button('POST default').click();
  await field('title').fill('Sanditon');
  await field('pages').fill('0');
  await button('Review request').click();
  expect(await faultOf('pages')).toContain('at least 1');
  // The form allows this number, but it does not fit the server's integer.
  await field('pages').fill('99999999999');
  await send();
  await shows('400 Bad Request');
  expect(await field('title').inputValue()).toBe('Sanditon');
  await expectAccessible(page);

  await field('pages').fill('90');
  await send();
  await at('Sanditon');
  await button('PUT default').click();
  expect(await field('pages').inputValue()).toBe('90');
  await field('pages').fill('91');
  await button('Review request').click();
  expect(await request.innerText()).toContain('if-match: "0"');
  await button('Send PUT').click();
  await holds('pages', '91');
  expect(await books()).toMatchObject([{ title: 'Sanditon', pages: 91 }]);

  await button('DELETE delete').click();
  await button('Send DELETE').click();
  await at('books');
  expect(await books()).toEqual([]);
  expect(await runProgram()).toMatchObject({ page: { totalElements: 12 } });
});

test('Spring with no forms: discover finds them', SLOW, async () => {
  const url = await started(startSpring({ forms: false }));
  const { link, button, field, send, at } = await explore(['ui', url]);
  await link('books').click();
  await at('books');
  await button('Discover actions').click();
  await button('POST create').click();
  await field('Title').fill('Sanditon');
  await send();
  await at('Sanditon');
  expect((await stored(`${url}books`)).page.totalElements).toBe(13);
});

test('Zetta: an action changes the device, and the actions with it', SLOW, async () => {
  const { link, button, holds, page } = await explore(['ui', await started(startZetta())]);
  await link('server').click();
  await link('porch').click();
  await holds('state', 'off');
  await button('turn-on').click();
  await button('Send POST').click();
  await holds('state', 'on');
  await button('turn-off').waitFor();
  expect((await stored(await page.getByLabel('URL or path').inputValue())).properties.state).toBe('on');
  await expectAccessible(page);
});

test('JSON:API on Django: a list with pages, an edit and a relationship', SLOW, async () => {
  const url = `${await started(startDjango())}jsonapi/`;
  const { link, button, field, faultOf, send, at, holds, page, runProgram } = await explore(['ui', url]);
  await link('books').click();
  await link('Emma').waitFor();
  expect(await page.getByRole('row').count()).toBe(6);
  await expectAccessible(page);
  await link('Next').click();
  await link('Hard Times').click();
  await button('PATCH update').click();
  await field('pages').fill('-1');
  await send();
  expect(await faultOf('pages')).toContain('greater than or equal to 0');
  await field('pages').fill('321');
  await send();
  await holds('pages', '321');
  expect((await stored(`${url}books/6/`)).data.attributes).toMatchObject({ title: 'Hard Times', pages: 321 });
  await link('author').click();
  await at('Charles Dickens');
  expect(await runProgram()).toMatchObject({ name: 'Charles Dickens' });
});
