import { expect, test } from 'vitest';
import { hal, serve, typed } from '../../support/server.js';
import { echoingApi, hostileApi, MARKUP, SECRET_FLAGS, SECRETS, shopApi } from '../../ui/apis.js';
import { setUpExplorer } from './page.js';

const explore = setUpExplorer();

test("a server's text stays text, and its HTML and SVG never run", async () => {
  const other = await serve({});
  const api = await serve(hostileApi(other.origin));
  // The policy would hide a fault in the page itself.
  const { page, link, button, shows, at, send, url, context } = await explore(['ui', api.url], { bypassCSP: true });
  async function expectInert(): Promise<void> {
    expect(await page.evaluate('window.ran')).toBeUndefined();
    expect(await page.locator('body :is(script, iframe, object, [onerror], a[href*="script:" i])').count()).toBe(0);
  }
  const tab = (name: string) => page.getByRole('tab', { name }).click();

  await at(MARKUP);
  for (const rel of ['script', 'spaced', 'templated', 'inline']) {
    await page.locator('.rel').getByText(rel, { exact: true }).waitFor();
    expect(await link(rel).count()).toBe(0);
  }
  await expectInert();
  await tab('Raw');
  await shows('curies');
  await expectInert();
  await tab('Map');
  await shows('You are at');
  await expectInert();

  await page.goto(`${url}#/form`);
  await button(MARKUP).click();
  await send();
  await shows('400 Bad Request');
  await expectInert();
  await page.goto(`${url}#/html`);
  await shows('Welcome');
  await expectInert();
  await page.goto(`${url}#/svg`);
  await expect
    .poll(() => page.evaluate('document.querySelector("main img")?.naturalWidth'), { timeout: 20_000 })
    .toBe(40);
  await expectInert();

  // "Open image in new tab" saves the file, and does not show it.
  const picture = await context.newPage();
  const saved = picture.waitForEvent('download');
  await expect(picture.goto(url + (await page.locator('main img').getAttribute('src')))).rejects.toThrow();
  expect((await saved).suggestedFilename()).toBe('picture.svg');
  expect([...other.log(), ...api.log().filter((line) => line.includes('ran'))]).toEqual([]);
});

test('the policy stops markup and requests to other sites, even if something got into the page', async () => {
  const other = await serve({ '*': hal({}, { 'access-control-allow-origin': '*' }) });
  const { page, link, faults } = await explore(['demo', '--ui']);
  await link('questions').waitFor();
  await expect(page.evaluate(`document.body.innerHTML = ${JSON.stringify(MARKUP)}`)).rejects.toThrow('TrustedHTML');
  await expect(page.evaluate(`fetch('${other.url}')`)).rejects.toThrow('Failed to fetch');
  expect(other.received).toEqual([]);
  await expect.poll(() => faults.join()).toContain('connect-src');
  faults.length = 0;
});

test('another site can neither call the explorer nor frame it, even with the token', async () => {
  const api = await serve(shopApi());
  const site = await serve({ '/': typed('text/html')('<title>Other</title>') });
  const { url, context, at } = await explore(['ui', api.url]);
  await at('Tea shop');
  const before = api.log();
  const page = await context.newPage();
  await page.goto(site.url);
  const call = (init: object) =>
    page.evaluate(
      `fetch('${url}api/open', ${JSON.stringify({ method: 'POST', body: '{"address":"/note"}', ...init })})`,
    );
  await expect(call({ headers: { 'content-type': 'application/json' } })).rejects.toThrow('Failed to fetch');
  await expect(call({ mode: 'no-cors' })).rejects.toThrow('Failed to fetch');
  await page.setContent(`<iframe src="${url}#/note"></iframe>`);
  expect(page.frames()[1]!.url()).not.toContain('127.0.0.1');

  expect((await page.goto(url.replace('127.0.0.1', 'localhost')))!.status()).toBe(403);
  expect((await page.goto(new URL('/', url).href))!.status()).toBe(403);
  expect(api.log()).toEqual(before);
});

test('a URL on another origin is refused when it is typed, and followed when the API links to it', async () => {
  const other = await serve({ '*': hal({ name: 'Elsewhere' }) });
  const api = await serve(hostileApi(other.origin));
  const { page, link, shows, at } = await explore(['ui', api.url, ...SECRET_FLAGS]);
  await at(MARKUP);
  await page.getByLabel('URL or path').fill(`${other.url}typed`);
  await page.keyboard.press('Enter');
  await shows("is not this API's origin");
  await link('elsewhere').click();
  await at('Elsewhere');
  expect(other.log()).toEqual(['GET /offered']);
  expect(JSON.stringify(other.received)).not.toContain('5ecret');
});

test('no credential is in the page, its address, its panels or anything that it is sent', async () => {
  const api = await serve(echoingApi());
  const { page, link, button, send, shows, copy, context } = await explore(['ui', api.url, ...SECRET_FLAGS]);
  const seen: (string | Promise<string>)[] = [];
  page.on('response', (response) => seen.push(response.text()));
  await link('again').click();
  await page.waitForURL(/again/);
  await button('POST send').click();
  await send();
  await shows('send: 200 OK');
  await page.getByRole('tab', { name: 'Raw' }).click();
  await shows('x-echo');
  for (const subject of ['the program', 'the curl command', 'the requests', 'the body']) seen.push(await copy(subject));
  seen.push(await page.content(), page.url(), JSON.stringify(await context.storageState()));

  for (const secret of Object.values(SECRETS)) expect(JSON.stringify(api.received.at(-1))).toContain(secret);
  expect((await Promise.all(seen)).filter((text) => text.includes('5ecret'))).toEqual([]);
});

test('--read-only shows the request, and does not send it', async () => {
  const api = await serve(shopApi());
  const { link, button, field, shows, request } = await explore(['ui', api.url, '--read-only']);
  await link('note').click();
  await button('Edit the data').click();
  await field('text').fill('Bye');
  await button('Review request').click();
  expect(await request.innerText()).toContain('Bye');
  expect(await button('Send PUT').isDisabled()).toBe(true);
  await button('Send PUT').click({ force: true });
  await shows('Read-only');
  await link('root').click();
  await link('note').waitFor();
  expect(api.log()).not.toContain('PUT /note');
});
