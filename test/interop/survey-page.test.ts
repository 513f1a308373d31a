import type { Browser } from 'playwright-core';
import { startDemo } from 'relway/demo';
import { mapApi, renderMap } from 'relway/survey';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { json, serve, typed } from '../support/server.js';
import { hostileApi, ODD_NAMES } from '../survey/hostile.js';
import { startChromium } from './servers/chromium.js';

let browser: Browser;
beforeAll(async () => {
  browser = await startChromium();
});
afterAll(() => browser?.close());

async function openMapOf(api: string) {
  const { url } = await serve({ '/': typed('text/html')(await renderMap(await mapApi(api), 'html')) });
  // The page's own policy would hide a fault in its escaping.
  const page = await browser.newPage({ bypassCSP: true });
  onTestFinished(() => page.close());
  const requests: string[] = [];
  page.on('request', (request) => requests.push(request.url()));
  await page.goto(url);
  expect(requests).toEqual([url]);
  return page;
}

test('the graph is drawn with its text inside its boxes, and a box leads to its details', async () => {
  const demo = await startDemo();
  onTestFinished(demo.close);
  const page = await openMapOf(demo.url);
  expect(await page.locator('.box text:first-of-type').allTextContents()).toEqual([
    'root',
    'questions',
    'question',
    'choice',
  ]);

  let edge = 0;
  for (const box of await page.locator('.box').all()) {
    const frame = (await box.locator('rect').boundingBox())!;
    expect(frame.x).toBeGreaterThan(edge);
    edge = frame.x + frame.width;
    for (const text of await box.locator('text').all())
      expect((await text.boundingBox())!.width).toBeLessThan(frame.width);
  }
  await page.locator('.box', { hasText: 'vote()' }).click();
  expect(await page.locator('section:target h3').textContent()).toBe('choice');
});

test("a server's text stays text", async () => {
  const { url } = await serve({ '*': (request) => json(hostileApi(request.url)) });
  const page = await openMapOf(url);
  expect(await page.title()).toBe('API map');
  expect(await page.locator('img, script, [onerror]').count()).toBe(0);
  const cells = await page.locator('#kind-0 td').allTextContents();
  expect(cells).toEqual(expect.arrayContaining(ODD_NAMES.filter((name) => !name.includes('\n'))));
});
