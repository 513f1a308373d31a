import { mkdirSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { shopServer } from './shop.js';
import { demoServer, expectFailure, expectOwnerOnly, newUser, SAVED_AS } from './support.js';
import { KEYS, openShell } from './terminal.js';

const HISTORY = 'state/relway/history.jsonl';

test('history comes back, drops no damaged or newer entry, and leaves out what may be a secret', async () => {
  const [user, shop] = [newUser(), await shopServer()];
  const kept = '{"version":1,"line":"follow orders"}\n{"version":2,"words":["later"]}\n';
  const damaged = `\ufeff${kept}{"version":1,"li`.replaceAll('\n', '\r\n');
  mkdirSync(user.path('state/relway'), { recursive: true });
  writeFileSync(user.path(HISTORY), damaged, { mode: 0o644 });

  const shell = await openShell(user, [shop.url, '--bearer', 'secret-1']);
  expect(shell.first).toContain('warning: Part of the history could not be read. The file is kept as ');
  expect(await shell.enter(KEYS.up)).toContain('root › orders> ');
  const lines = [
    'back',
    'do login user=ann pin=secret-2 --yes',
    'do login ann secret-3',
    '"secret-1".length',
    'const apiKey = "secret-4"',
    'follow orders access_token=secret-5',
    ' "secret-6"',
  ];
  for (const line of lines) await shell.enter(line);
  expect(await shell.enter(KEYS.up)).toMatch(/^secret-6\n/);
  await shell.exit();

  expect(user.read(HISTORY)).toBe(`${kept}{"version":1,"line":"back"}\n`);
  expect(user.stored().find(({ file }) => file.endsWith('.bak'))!.text).toBe(damaged);
  expectOwnerOnly(user);
});

describe('a bookmark', () => {
  async function bookmarked() {
    const [user, demo] = [newUser(), await demoServer()];
    await user.script(demo.url, ['follow questions', 'follow 7', 'bookmark tea']);
    const { file, text } = user.stored().find(({ file }) => file.endsWith('tea.json'))!;
    return { user, demo, file, text: text!, script: (...lines: string[]) => user.script(demo.url, lines) };
  }

  test('is a route, and so survives moved URLs and a new format', async () => {
    const { user, demo, text, script } = await bookmarked();
    expect(JSON.parse(text)).toEqual({
      version: 1,
      root: new URL(demo.url).origin,
      route: { version: 1, steps: [{ rel: 'questions' }, { rel: 'questions', where: { id: 3 } }] },
    });
    expectOwnerOnly(user);

    for (const change of ['polls-move', 'urls-move', 'linked', 'hal-forms'] as const) demo.evolve(change);
    expect((await script('go tea', 'ls')).out).toMatch(/\/v3\/polls\/3.*Tea or coffee\?/s);
    expect((await script('bookmark')).out).toBe('  tea  root › questions › questions id=3\n');
    expect((await user.script((await demoServer()).url, ['bookmark'])).err).toContain('This API has no bookmarks.');
    expect((await script('bookmark --delete tea', 'bookmark')).err).toContain('This API has no bookmarks.');
  });

  test('is refused when it would hold a secret, or leave its folder', async () => {
    const { script } = await bookmarked();
    expectFailure(await script('follow questions api_key=k-4711', 'bookmark key'), 1, 'holds a secret');
    expectFailure(await script('bookmark ../up'), 1, "A bookmark's name has");
  });

  test('reads the same however an editor saved it', async () => {
    const { file, text, script } = await bookmarked();
    for (const [, save] of SAVED_AS) {
      writeFileSync(file, save(text));
      expect((await script('go tea', 'ls data')).out).toContain('Tea or coffee?');
    }
  });

  test.each([
    ['damaged', '{"version":1,"rou', 'is not valid JSON'],
    ['foreign', '[]', 'is not a bookmark'],
    ['newer', '{"version":2}', 'has version 2, and this release reads 1'],
  ])('that is %s is named, harms no other, and is kept when it is replaced', async (_, content, cause) => {
    const { user, file, script } = await bookmarked();
    writeFileSync(file, content);
    expectFailure(await script('go tea'), 1, cause);
    const listing = await script('bookmark home', 'bookmark');
    expect(listing).toMatchObject({ code: 0, out: '  home  root\n', err: expect.stringContaining(cause) });

    expect((await script('bookmark tea', 'go tea')).code).toBe(0);
    expect(user.stored().find((one) => one.file.endsWith('.bak'))!.text).toBe(content);
  });
});
