import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createClient } from 'relway';
import { startDemo } from 'relway/demo';
import { openRecording } from 'relway/testing';
import { expect, onTestFinished, test } from 'vitest';
import { startChromium } from '../servers/chromium.js';

/** Runs in the page: a front end that knows nothing of relway. It creates a poll and counts the polls twice. */
async function frontEnd() {
  const read = async (url: string, init?: RequestInit): Promise<any> => (await fetch(url, init)).json();
  const { href } = (await read('/')).links.find(({ rel }: any) => rel.includes('questions'));
  const { href: target, method, type } = (await read(href)).actions.find(({ name }: any) => name === 'create');
  await read(href);
  const body = type.startsWith('multipart') ? new FormData() : new URLSearchParams();
  body.append('question', 'Thé & ☂?');
  for (const choice of ['yes', 'no']) body.append('choices', choice);
  await read(target, { method, body });
  await read(href);
}

test.each([
  ['urlencoded', 'embed', 'urls-redirect'],
  ['multipart', 'embed', 'multipart'],
  ['urlencoded', 'attach', 'urls-redirect'],
  ['urlencoded', 'omit', 'urls-redirect'],
] as const)("a HAR of Chromium's traffic, with a %s form and the content option %s", async (_, content, change) => {
  const folder = mkdtempSync(join(tmpdir(), 'relway-har-'));
  const [demo, browser] = await Promise.all([startDemo(), startChromium()]);
  onTestFinished(async () => {
    await Promise.all([demo.close(), browser.close()]);
    rmSync(folder, { recursive: true });
  });
  demo.evolve(change);
  const path = join(folder, 'browser.har');
  const context = await browser.newContext({ recordHar: { path, content } });
  const page = await context.newPage();
  await page.goto(demo.url);
  await page.evaluate(frontEnd);
  await context.close();
  await demo.close();

  const { middleware } = await openRecording(path, { mode: 'replay' });
  const questions = createClient(demo.url, { middleware }).follow('questions');
  if (content === 'omit') return expect(questions.get()).rejects.toThrow(/its body was not saved/);
  expect((await questions).data.total).toBe(12);
  const poll = await questions.submit('create', { question: 'Thé & ☂?', choices: ['yes', 'no'] });
  expect(poll.data.question).toBe('Thé & ☂?');
  expect((await questions).data.total).toBe(13);
});
