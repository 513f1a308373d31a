import type { Locator, Page } from 'playwright-core';
import { expect, test } from 'vitest';
import { expectAccessible, setUpExplorer } from './page.js';

const explore = setUpExplorer();

async function startQuestion() {
  const ui = await explore(['demo', '--ui']);
  await ui.link('questions').click();
  await ui.button('Ask a question').click();
  await ui.field('Question').fill('Tabs or spaces?');
  await ui.field('Choices 1').fill('Tabs');
  await ui.button('Add to Choices').click();
  await ui.field('Choices 2').fill('Spaces');
  return ui;
}

test('create and vote, and the copied program and curl command do the same', async () => {
  const { send, at, link, button, holds, copy, user, runProgram, card, page } = await startQuestion();
  await send();
  await at('Tabs or spaces?');
  await link('Spaces').click();
  await button(/^POST/).click();
  await button('Send POST').click();
  await holds('votes', '1');
  expect(await card('Requests').innerText()).toMatch(/POST\s+\/questions\s+201\s+[\d.]+ ms/);

  const curl = await copy('the curl command');
  // Text that is selected by hand must be the same command.
  await card('Last request').locator('code').selectText();
  expect(await page.evaluate('String(getSelection()).trim()')).toBe(curl);
  expect((await user.start('sh', ['-c', curl]).ended).code).toBe(0);
  await button('Refresh').click();
  await holds('votes', '2');
  expect(await runProgram()).toMatchObject({ choice: 'Spaces', votes: 1 });
});

test('one form goes on working through every change, while its request differs', { timeout: 180_000 }, async () => {
  const { button, request, shows, field, faultOf, send, at, page, runProgram } = await startQuestion();
  await button('Review request').click();
  const first = await request.innerText();
  expect(first).toMatch(/^POST \S+\d\/questions\n.*urlencoded/);

  const evolveUntil = async (title: string): Promise<void> => {
    do {
      const left = Number(/\d+/.exec(await button('Evolve').innerText()));
      await button('Evolve').click();
      await button(`Evolve ${left - 1} left`).waitFor();
    } while (!(await page.locator('.notices').innerText()).includes(`The server has changed: ${title}`));
  };
  await evolveUntil('URLs move');
  await request.getByText('/v2/questions').waitFor();
  await shows('changed by the server');
  await expectAccessible(page);
  await evolveUntil('Form bodies become JSON');
  await request.getByText('"question": "Tabs or spaces?"').waitFor();
  await evolveUntil('URLs move behind a cached root');
  await request.getByText(/^PUT \S+\/v3\/questions/).waitFor();

  await evolveUntil('A required field appears');
  expect(await faultOf('category')).toContain('is required');
  expect(await field('Choices 2').inputValue()).toBe('Spaces');
  await page.getByRole('radio').first().check();
  await send();
  await at('Tabs or spaces?');
  expect(await runProgram()).toMatchObject({ question: 'Tabs or spaces?' });
});

test('back, forward, reload and a copied address go by route, also after the URLs have moved', async () => {
  const { link, at, button, page, context, card } = await explore(['demo', '--ui']);
  await link('questions').click();
  await link('Tea or coffee?').click();
  await at('Tea or coffee?');
  expect(new URL(page.url()).hash).toBe('#/questions/questions;where.id=3');
  await button('Evolve').click();
  await page.getByText('The server has changed').waitFor();

  await page.goBack();
  await at('Questions');
  expect(await page.getByLabel('URL or path').inputValue()).toContain('/v2/questions');
  await page.goForward();
  await at('Tea or coffee?');
  await page.reload();
  await at('Tea or coffee?');
  expect(await card('Requests').innerText()).toContain('cache hit');
  const other = await context.newPage();
  await other.goto(page.url());
  await other.getByRole('heading', { name: 'Tea or coffee?' }).waitFor();
  expect(await other.getByRole('navigation', { name: 'Trail' }).getByRole('link').allInnerTexts()).toEqual([
    'root',
    'questions',
    'questions[3]',
  ]);
});

test('the map marks where you are, and a click on a kind goes there', async () => {
  const { button, page, shows } = await explore(['demo', '--ui']);
  const map = page.getByRole('tab', { name: 'Map' });
  await map.click();
  expect(await button(/^root$/).getAttribute('aria-current')).toBe('location');
  await expectAccessible(page);
  await button(/^choice/).click();
  await button(/^POST/).waitFor();
  await map.click();
  await shows('You are at choice');
});

/** Presses Tab until something has the focus. */
async function tabTo(page: Page, target: Locator): Promise<void> {
  await target.waitFor();
  for (let presses = 0; !(await target.evaluate((element) => element.matches(':focus'))); presses++) {
    expect(presses).toBeLessThan(30);
    await page.keyboard.press('Tab');
  }
}

test('a question can be asked by keyboard alone, at 400 pixels', async () => {
  const { page, link, button, field, at } = await explore(['demo', '--ui'], { viewport: { width: 400, height: 700 } });
  const use = async (target: Locator, text = '') => {
    await tabTo(page, target);
    await (text ? page.keyboard.type(text) : page.keyboard.press('Enter'));
  };
  await use(link('questions'));
  await use(button('Ask a question'));
  await use(field('Question'), 'Keys?');
  await use(field('Choices 1'), 'yes');
  await use(button('Add to Choices'));
  await use(field('Choices 2'), 'no');
  await page.keyboard.press('Enter');
  await button('Send POST').waitFor();
  await expectAccessible(page);
  await use(button('Send POST'));
  await at('Keys?');
  await tabTo(page, page.getByRole('tab', { name: 'Overview' }));
  await page.keyboard.press('End');
  await use(button(/^questions/));
  await at('Questions');
});
