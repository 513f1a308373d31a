import { expect, test } from 'vitest';
import { demoServer } from '../cli/support.js';
import { hal, json, links, serve, typed } from '../support/server.js';
import { PIXEL, shopApi } from './apis.js';
import { dataOf, startExplorer, tableOf, trailOf } from './support.js';

test('an address finds its item in another run, after every change of the API', async () => {
  const demo = await demoServer();
  const first = await startExplorer(['ui', demo.url]);
  const { address } = tableOf(await first.open('/questions')).rows[2]!;
  expect(address).toBe('/questions/questions;where.id=3');

  const { call } = await startExplorer(['ui', demo.url]);
  do {
    const screen = await call('open', { address: address!, isFresh: true });
    expect(screen.failure).toBeUndefined();
    expect(dataOf(screen).question).toBe('Tea or coffee?');
  } while (demo.evolve());
});

test('pages make one crumb, and paging back shortens the route', async () => {
  const { open } = await startExplorer(['demo', '--ui']);
  let screen = await open('/questions');
  const turn = async (label: string) => {
    screen = await open(screen.resource!.pages.find((page) => page.label === label)!.address, screen);
    return [screen.address, trailOf(screen).at(-1), tableOf(screen).rows[0]!.cells![0]];
  };
  expect(await turn('Next')).toEqual(['/questions/next', 'next', '6']);
  expect(await turn('Next')).toEqual(['/questions/next/next', 'next ×2', '11']);
  expect(await turn('Previous')).toEqual(['/questions/next', 'next', '6']);
  expect(await turn('First')).toEqual(['/questions', 'questions', '1']);
  expect(dataOf(await open('/questions/next/prev/next')).page).toBe('2');
});

test('a search, a template, a URL in the data and a typed path each have an address', async () => {
  const api = await serve(shopApi());
  api.routes['GET /note'] = json({ see: { also: [`${api.url}teas/assam`] } });
  const shop = await startExplorer(['ui', api.url]);
  const { stop, blocks } = (await shop.open('')).resource!;
  const { index, link } = blocks[0]!.rows.find(({ link }) => link!.rel === 'tea')!;
  expect(link!.variables).toEqual([
    { name: 'name', required: true },
    { name: 'size', required: false },
  ]);
  const values: [string, string][] = [
    ['name', 'assam'],
    ['size', 'a/b;c=ü'],
  ];
  const addresses = [
    (await shop.call('follow', { stop, block: 0, index, values })).address,
    (await shop.open('/note')).resource!.data!.members![0]!.members![0]!.members![0]!.address!,
    (await shop.call('go', { url: '/teas/assam' })).address,
  ];
  const urls = [];
  for (const address of addresses) urls.push((await shop.call('open', { address, isFresh: true })).resource?.url);
  expect(urls).toEqual(
    ['teas/assam?size=a%2Fb%3Bc%3D%C3%BC', 'teas/assam', 'teas/assam'].map((path) => api.url + path),
  );

  const { open, call, fill } = await startExplorer(['demo', '--ui']);
  const { address } = await call('submit', await fill(await open('/questions'), 'search', { q: 'coffee' }));
  expect(tableOf(await open(address)).rows.map(({ cells }) => cells![1])).toEqual(['Tea or coffee?']);
});

test('a long list comes a few rows at a time, and can be filtered', async () => {
  const api = await serve(shopApi());
  const { open, call, answers } = await startExplorer(['ui', api.url]);
  const screen = await open('/catalogue');
  const stop = screen.stop!;
  expect(tableOf(screen).count).toBe(10_000);
  expect(answers.at(-1)!.length).toBeLessThan(10_000);
  const last = await call('rows', { stop, block: 0, from: 9999, filter: '' });
  expect(last.rows).toMatchObject([{ cells: ['10000', 'Tea 10000'] }]);
  const found = await call('rows', { stop, block: 0, from: 0, filter: 'TEA 777' });
  expect(found.count).toBe(11);
  const item = await call('follow', { stop, block: 0, index: found.rows[1]!.index, values: [] });
  expect([item.address, dataOf(item).name]).toEqual(['/catalogue/teas;where.id=7770', 'Tea 7770']);
});

test('bodies arrive whole, also one that is too large to hold', async () => {
  const large = Buffer.alloc(5000, 7);
  const api = await serve({ ...shopApi(), '/archive.zip': typed('application/zip')(large) });
  const { url, open } = await startExplorer(['ui', api.url, '--max-size', '4000']);
  const bytesAt = async (path: string) => Buffer.from(await (await fetch(url + path)).arrayBuffer());
  const logo = await open('/logo');
  expect(logo.resource!.content?.kind).toBe('image');
  expect(await bytesAt(`body?stop=${logo.stop}`)).toEqual(PIXEL);
  const { failure, stop } = await open('/archive');
  expect(failure?.remedy).toBe('download');
  expect(await bytesAt(`download?stop=${stop}&address=/archive`)).toEqual(large);
});

test('a route that ends early keeps its trail, and says why', async () => {
  const api = await serve(shopApi());
  const { open, call, sidebar } = await startExplorer(['ui', api.url]);
  const gone = await open('/gone');
  expect([trailOf(gone), gone.address, gone.failure?.title]).toEqual([['root'], '/gone', '410 Gone']);
  expect(sidebar.curl).toContain(`curl ${api.url}gone `);
  expect((await open('/note/missing')).failure?.title).toBe('The route ends here');
  await api.close();
  expect((await call('open', { address: '', isFresh: true })).failure?.title).toBe('The server cannot be reached');
});

test('the map marks the current kind, and leads to each of the others', async () => {
  const { open, call } = await startExplorer(['demo', '--ui']);
  const { boxes, here } = await call('map', { stop: (await open('/questions/next')).stop });
  expect(here).toBe('questions');
  expect(boxes.map(({ kind }) => kind)).toEqual(['root', 'questions', 'question', 'choice']);
  for (const { kind } of boxes)
    expect((await call('map', { stop: (await call('visit', { kind })).stop })).here).toBe(kind);
});

test('the map is made with the session that the page has begun', async () => {
  const api = await serve({
    '/': links({ private: '/private' }),
    '/enter': hal({}, { 'set-cookie': 'sid=0123456789' }),
    '/private': ({ headers }) => (headers.cookie ? hal({ name: 'Ann' }) : { status: 401 }),
  });
  const { call } = await startExplorer(['ui', api.url, '--cookies']);
  await call('go', { url: '/enter' });
  expect((await call('map', {})).boxes.map(({ kind }) => kind)).toEqual(['root', 'private']);
});

test('an HTML page is shown by its words', async () => {
  const api = await serve({
    '/': typed('text/html')('<h1>Log in</h1><p>Wrong password<a rel="help" href="/help"></a>'),
  });
  const { open } = await startExplorer(['ui', api.url]);
  expect((await open('')).resource!.pageText).toBe('Log in\nWrong password');
});
