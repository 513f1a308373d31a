import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { AxeResults } from 'axe-core';
import type { Browser, BrowserContextOptions, Page } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { runExported } from '../../cli/support.js';
import { startCommand } from '../../ui/support.js';
import { startChromium } from '../servers/chromium.js';

const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');

/** What a user finds on the page, by the names that a screen reader would give. */
function partsOf(page: Page) {
  const main = page.getByRole('main');
  const button = (name: string | RegExp) => page.getByRole('button', { name });
  return {
    button,
    link: (name: string) => main.getByRole('link', { name, exact: true }),
    field: (name: string) => main.getByLabel(name, { exact: true }),
    card: (name: string) => page.getByRole('region', { name, exact: true }),
    /** Waits for a resource by its heading. */
    at: (name: string) => page.getByRole('heading', { level: 1, name, exact: true }).waitFor(),
    shows: (text: string | RegExp) => main.getByText(text).first().waitFor(),
    /** Waits for a value in the data tree. */
    holds: (name: string, value: string) =>
      main.locator('.leaf', { hasText: new RegExp(`^${name}${value}$`) }).waitFor(),
    faultOf: (name: string) => main.locator(`.field[data-name="${name}"] .fault`).innerText(),
    request: page.getByRole('group', { name: 'The request' }),
    async send(): Promise<void> {
      await button('Review request').click();
      await button(/^Send /).click();
    },
    async copy(subject: string): Promise<string> {
      await button(`Copy ${subject}`).click();
      await button(`Copied ${subject}`).waitFor();
      return page.evaluate('navigator.clipboard.readText()');
    },
  };
}

/** The page has no serious axe-core finding in either theme, and does not scroll sideways. */
export async function expectAccessible(page: Page): Promise<void> {
  if (!(await page.evaluate('"axe" in window'))) await page.evaluate(AXE);
  for (const colorScheme of ['dark', 'light'] as const) {
    await page.emulateMedia({ colorScheme });
    const { violations, passes } = await page.evaluate<AxeResults>('axe.run({ preload: false })');
    const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
    expect(serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${colorScheme}, ${id}: ${html}`))).toEqual([]);
    expect(passes.map(({ id }) => id)).toContain('color-contrast');
  }
  expect(await page.evaluate('document.documentElement.scrollWidth - innerWidth')).toBeLessThanOrEqual(0);
}

/** Starts Chromium for a test file, and gives the function that runs a command and opens its page. */
export function setUpExplorer() {
  let browser: Browser;
  beforeAll(async () => {
    browser = await startChromium();
  });
  afterAll(() => browser?.close());

  return async (args: string[], options: BrowserContextOptions = {}) => {
    const { url, user, child } = await startCommand([...args, '--no-open']);
    const context = await browser.newContext({ permissions: ['clipboard-read', 'clipboard-write'], ...options });
    const page = await context.newPage();
    const faults: string[] = [];
    page.on('pageerror', ({ message }) => faults.push(message));
    page.on('console', (message) => /Content Security Policy/.test(message.text()) && faults.push(message.text()));
    page.on('request', (request) => request.url().startsWith(url) || faults.push(`It loaded ${request.url()}`));
    onTestFinished(async () => {
      await context.close();
      expect(faults).toEqual([]);
    });
    await page.goto(url);
    const parts = partsOf(page);

    /** Runs the program that the Copy button gives, and parses what it prints. */
    async function runProgram(): Promise<any> {
      user.write('walk.ts', await parts.copy('the program'));
      const { out, ...outcome } = await runExported(user);
      expect(outcome).toEqual({ code: 0, err: '' });
      return JSON.parse(out);
    }
    return { ...parts, url, user, child, page, context, faults, runProgram };
  };
}
