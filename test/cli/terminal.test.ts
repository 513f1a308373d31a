import { expect, test } from 'vitest';
import { gate } from '../support/client.js';
import { hal, inTurn, json } from '../support/server.js';
import { shopServer, writesTo } from './shop.js';
import { expectOwnerOnly, newUser } from './support.js';
import { KEYS, openShell, openTerminal } from './terminal.js';

const { tab, ctrlC, clearLine } = KEYS;

test('Tab completes from the current document, and a mistake loses nothing', async () => {
  const [user, shop] = [newUser(), await shopServer()];
  user.write('photo.png', '');
  const shell = await openShell(user, [shop.url]);
  expect(shell.first).toMatch(
    /200 OK.*Shop.*open +true.*1 +orders +\/orders.*login +POST +\(user\*, pin\*:password\)/s,
  );
  expect(shell.raw()).toContain('\x1b[32m200 OK');

  const completes = async (typed: string, line: string) => {
    await shell.press(typed.replaceAll('→', tab), line);
    shell.send(clearLine);
  };
  await completes('fol→ord→', 'follow orders ');
  await completes('do or→si→l→--dr→', 'do order size=large --dry-run ');
  await completes('do up→ph→@ph→', 'do upload photo=@photo.png ');
  await completes('here.da→.op→', 'here.data.open');
  expect(await shell.press(`follow o${tab}${tab}`, 'offers')).toMatch(/orders +offers/);
  await shell.press(ctrlC, 'Type exit or press Ctrl-D to leave.\nroot> ');

  expect(await shell.enter('follow 1')).toMatch(/3 +1 +10\n +4 +2 +20\nroot › orders> $/);
  await completes('follow shop:o→t→2→', 'follow shop:order total=20 ');
  const mistakes = {
    'folow 1': 'error: "folow" is not a command. Did you mean follow?',
    find: 'error: "find" is not a command. Did you mean follow find?',
    'follow 9': 'error: Nothing here has the number 9: there are 4 links.',
    'follow order': 'error: "shop:order" has 2 matches. Follow a number (3-4) or shop:order id=…',
    'follow find id=7': `error: GET ${shop.url}orders/7 gave 404.`,
    'null.x': "error: TypeError: Cannot read properties of null (reading 'x')",
    4: '4\nThat was JavaScript. follow 4 opens what has this number.',
  };
  for (const [line, answer] of Object.entries(mistakes))
    expect(await shell.enter(line)).toBe(`${answer}\nroot › orders> `);

  expect(await shell.enter('follow find')).toBe('id: ');
  expect(await shell.enter('2')).toMatch(/whole +true.*root › orders › shop:find\[id=2\]> $/s);
  expect(await shell.exit()).toBe(0);
});

test('do asks for what is missing, hides a password, and asks before it sends', async () => {
  const soldOut = json({ title: 'No', errors: [{ pointer: '#/item', detail: 'is sold out' }] }, {}, 422);
  const [user, shop] = [newUser(), await shopServer()];
  shop.routes['/order'] = inTurn(soldOut, shop.routes['/order']!);
  const shell = openTerminal(user, [shop.url, '--user', 'ann']);
  await shell.waitFor('Password for ann: ');
  await shell.enter('hunter2');
  expect(shop.received[0]!.headers.authorization).toBe(`Basic ${btoa('ann:hunter2')}`);

  expect(await shell.enter('do order')).toBe('item* (What to order): ');
  expect(await shell.enter('')).toBe('  item is required\nitem* (What to order): ');
  expect(await shell.enter('coffee')).toBe('  1)  small\n  2)  large\nsize: ');
  expect(await shell.enter('huge')).toMatch(/^ {2}size must .*\nsize: $/);
  expect(await shell.enter('2')).toBe('count (number, at least 1) [1]: ');
  expect(await shell.enter('0')).toMatch(/^ {2}count must be at least 1\ncount /);
  await shell.enter('');
  const preview = await shell.enter(':=["milk"]');
  expect(preview).toMatch(/^ {2}POST http:.*\/order\n.*"item":"coffee".*\nSend it\? \[y\/N\] $/s);
  expect(writesTo(shop)).toEqual([]);
  expect(await shell.enter('y')).toMatch(/is sold out.*\nitem\* \(What to order\): $/);
  await shell.enter('tea');
  expect(await shell.enter('y')).toMatch(/^201 Created.*Ordered.*root › order> $/s);
  const sent = { item: 'tea', size: 'large', count: 1, extras: ['milk'], form: 'f1' };
  expect(JSON.parse(writesTo(shop)[1]!.body)).toEqual(sent);
  expect(await shell.enter('follow nope')).not.toContain('(at ');

  await shell.enter('do login user=ann', 'pin*: ');
  expect(await shell.enter('first-try')).toContain('user=ann&pin=[redacted]');
  expect(await shell.enter('')).toBe('Cancelled.\nroot › order> ');
  await shell.enter('do login user=ann', 'pin*: ');
  expect(await shell.press(`half${ctrlC}`)).toContain('Cancelled.');
  // Pasted at once, so the password arrives before its question.
  await shell.press('do login --yes\rann\rpasted-early\r', 'root › order › login> ');
  expect(writesTo(shop).map(({ body }) => body)).toMatchObject({ length: 3, 2: 'user=ann&pin=pasted-early' });

  expect(await shell.exit()).toBe(0);
  expect(shell.raw() + JSON.stringify(user.stored())).not.toMatch(/hunter2|first-try|half|pasted-early/);
  expectOwnerOnly(user);
});

test('Ctrl-C cancels a request or a line of JavaScript, and the shell stays where it was', async () => {
  const [user, shop] = [newUser(), await shopServer()];
  const shell = await openShell(user, [shop.url, '--timeout', '1m'], { env: { NO_COLOR: '1' } });

  const interrupt = async (line: string, until = '\n') => {
    const [arrived, dropped] = [gate(), gate()];
    shop.routes['/slow'] = (_, response) => {
      response.on('close', dropped.open);
      arrived.open();
      return undefined;
    };
    await shell.enter(line, until);
    await arrived.opened;
    return { answer: await shell.press(ctrlC), dropped: dropped.opened };
  };
  const read = await interrupt('follow slow', 'Loading (Ctrl-C cancels)');
  expect(read.answer).toMatch(/Cancelled\.\nroot> $/);
  await read.dropped;
  const write = await interrupt('do slow --yes');
  expect(write.answer).toMatch(/Cancelled\. The server may have applied the write\.\nroot> $/);
  const code = await interrupt('await here.follow("slow"); await here.submit("order", { item: "tea" })');
  expect(code.answer).toMatch(/Cancelled\.\nroot> $/);

  await shell.enter('for (;;) console.log("spin" + "ning");', 'spinning');
  expect(await shell.press(ctrlC)).toMatch(/Cancelled\.\nroot> $/);
  expect(await shell.enter('console.log(here.title)')).toMatch(/Shop\nroot> $/);
  expect(writesTo(shop).map(({ url }) => url)).toEqual(['/slow']);
  expect(shell.raw()).not.toMatch(/\[\d+m/);
  shell.send('exit\r');
  expect(await shell.exited).toBe(0);
});

test('a page of 10,000 items draws only what fits, and items reads only the pages that it shows', async () => {
  const item = Array.from({ length: 10_000 }, (_, id) => ({ id, name: `商品 ${id}`, about: 'long '.repeat(30) }));
  const page = hal({ _links: { next: { href: '/more' } }, _embedded: { item } });
  const shop = await shopServer({ '/orders': page });
  const shell = await openShell(newUser(), [shop.url], { cols: 60, rows: 20 });

  const screenful = async (line: string) => {
    const shown = await shell.enter(line);
    const lines = shown.split('\n');
    expect(lines.length).toBeLessThanOrEqual(20);
    // Each of these two characters takes two cells.
    expect(Math.max(...lines.map((one) => one.replace('商品', '....').length))).toBeLessThanOrEqual(60);
    expect(lines.at(-2)).toBe('… press Enter or type more for the rest');
    return shown;
  };
  expect(await screenful('follow orders')).toMatch(/10,000 items · 9,987 not shown.*商品 12 /s);
  expect(await screenful('')).toMatch(/continued\n.*\n +15 +13 +商品 13 /);
  await screenful('more');
  await screenful('raw');
  await screenful('items item');
  expect(await screenful('more')).toContain('商品 30 ');
  expect(await shell.enter('follow 31')).toContain('root › orders › item[30]> ');
  expect(shop.log()).toEqual(['GET /', 'GET /orders']);
});
