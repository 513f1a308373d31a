// `npm run bench:ui`: how long the web explorer takes from a click to the first drawn row of a list, the fetch aside.
// It is no workload of run.mjs, because it needs Chromium and the packages of test/interop.
import { equal, ok } from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { startChromium } from '../interop/servers/chromium.ts';
import { listen } from '../interop/servers/listen.ts';
import { medianTime, printRatio, printRow, printSetting } from './report.mjs';
import { interleave, medianRatio } from './rounds.mjs';

const SIZES = [100, 10_000];
const ROUNDS = 21;

function listOf(size) {
  const items = Array.from({ length: size }, (_, id) => ({
    id,
    name: `Item ${id}`,
    price: id / 4,
    _links: { self: { href: `/items/${id}` } },
  }));
  return JSON.stringify({ total: size, _embedded: { items } });
}

const root = JSON.stringify({ _links: Object.fromEntries(SIZES.map((size) => [`list${size}`, { href: `/${size}` }])) });
const bodies = new Map([['/', root], ...SIZES.map((size) => [`/${size}`, listOf(size)])]);
const api = await listen(
  createServer(({ url }, response) => {
    response.writeHead(200, { 'content-type': 'application/hal+json', 'cache-control': 'no-store' });
    response.end(bodies.get(url));
  }),
);

/** Runs in the page. It ends once the frame with the first row has been drawn. */
function clickAndWait(link) {
  return new Promise((resolve) => {
    const start = performance.now();
    new MutationObserver((_, observer) => {
      if (!document.querySelector('tbody a')) return;
      observer.disconnect();
      requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - start)));
    }).observe(document.body, { childList: true, subtree: true });
    link.click();
  });
}

/** The fetch ends with the body's last byte. Parsing it is counted as the explorer's work. */
async function open(page, size) {
  await page.getByRole('link', { name: 'root', exact: true }).click();
  const time = await page.getByRole('link', { name: `list${size}`, exact: true }).evaluate(clickAndWait);
  equal(await page.locator('table').getAttribute('aria-rowcount'), String(size + 1));
  ok((await page.locator('tr').count()) < 40);
  const latest = page.locator('.requests li').first();
  equal(await latest.locator('.url').innerText(), `/${size}`);
  const [, wait, download] = /^wait (\S+) ms, download (\S+) ms/.exec(
    await latest.locator('.time').getAttribute('title'),
  );
  return time - Number(wait) - Number(download);
}

printSetting([]);
const main = join(import.meta.dirname, '../../dist/cli/main.cjs');
const explorer = spawn(process.execPath, [main, 'ui', api.url, '--no-open']);
const printed = once(explorer.stdout, 'data');
const browser = await startChromium();
try {
  const page = await browser.newPage();
  await page.goto(String(await printed).trim());
  const measurements = SIZES.map((size) => () => open(page, size));
  await interleave(measurements, 3);
  const [short, long] = await interleave(measurements, ROUNDS);
  console.log(`\nui: from a click to the first drawn row, the fetch aside, in Chromium ${browser.version()}`);
  printRow('100 items', medianTime(short));
  printRatio('10,000 items', long, { ratio: medianRatio(long, short), baseline: '100 items', limit: 2 });
} finally {
  explorer.kill();
  await Promise.all([browser.close(), api.close()]);
}
