import { build, preview } from 'vite';
import { expect, onTestFinished, test } from 'vitest';
import { demoServer } from '../../cli/support.js';
import { blocksOf, newReader } from '../../manual/reader.js';
import { startChromium } from '../servers/chromium.js';

test("the React guide's app votes, pages and asks, also after the server has changed", {
  timeout: 180_000,
}, async () => {
  const demo = await demoServer();
  const reader = newReader({ packages: ['react', 'react-dom', '@tanstack/react-query'] });
  for (const block of blocksOf('docs/guides/react.md', { 'http://127.0.0.1:3000/': demo.url })) {
    await reader.follow(block);
  }
  const settings = { root: reader.user.home, logLevel: 'error' } as const;
  await build(settings);
  const site = await preview({ ...settings, preview: { host: '127.0.0.1', port: 0 } });
  const browser = await startChromium();
  onTestFinished(async () => {
    await browser.close();
    await site.close();
  });

  const page = await browser.newPage();
  const errors: Error[] = [];
  page.on('pageerror', (error) => errors.push(error));
  await page.goto(site.resolvedUrls!.local[0]!);
  const button = (name: string) => page.getByRole('button', { name, exact: true });

  await button('Ask').click();
  expect(await page.getByRole('alert').textContent()).toContain('"question" is required');
  await page.getByLabel('Question', { exact: true }).fill('Tabs?');
  await button('Ask').click();
  await expect.poll(async () => (await demo.polls()).length, { timeout: 20_000 }).toBe(13);

  await button('Next page').click();
  await button('First page').waitFor();
  await button('Next page').click();
  const choice = (name: string) => page.getByRole('region', { name: 'Tabs?' }).getByRole('button', { name });
  await choice('yes: 0').click();
  await choice('yes: 1').click({ trial: true });

  demo.evolve('urls-move');
  demo.evolve('hal-forms');
  await choice('yes: 1').click();
  await choice('yes: 2').click({ trial: true });

  expect((await demo.polls()).at(-1)).toMatchObject({ question: 'Tabs?', choices: [{ votes: 2 }, { votes: 0 }] });
  expect(await page.getByRole('alert').allTextContents()).toEqual([]);
  expect(errors).toEqual([]);
});
