// `npm run screenshot` makes the README's picture: the demo's form, just after the server has changed under it.
// The page uses the fonts Inter and JetBrains Mono if they are installed (Debian: fonts-inter, fonts-jetbrains-mono).
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { startChromium } from '../servers/chromium.js';

const root = join(import.meta.dirname, '../../..');
const browser = await startChromium();
const demo = spawn(process.execPath, [join(root, 'dist/cli/main.cjs'), 'demo', '--ui', '--no-open']);
try {
  const url = String(await once(demo.stdout, 'data')).trim();
  const page = await browser.newPage({ viewport: { width: 1360, height: 820 }, deviceScaleFactor: 1.5 });
  const press = (name: string) => page.getByRole('button', { name }).click();
  await page.goto(`${url}#/questions`);
  await press('Ask a question');
  await page.getByLabel('Question', { exact: true }).fill('Tabs or spaces?');
  await page.keyboard.press('Tab');
  await page.keyboard.type('Tabs');
  await press('Add to Choices');
  await page.getByLabel('Choices 2', { exact: true }).fill('Spaces');
  await press('Review request');
  await page.getByRole('button', { name: 'Send POST' }).waitFor();
  await press('Evolve');
  await page.getByText('changed by the server').waitFor();
  await page.mouse.move(0, 0);
  await page.screenshot({ path: join(root, 'docs/images/ui.png') });
} finally {
  demo.kill();
  await browser.close();
}
