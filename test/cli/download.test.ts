import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { gate } from '../support/client.js';
import { type Handler, links, serve } from '../support/server.js';
import { writesTo } from './shop.js';
import { expectFailure, MAIN, newUser } from './support.js';
import { KEYS, openShell } from './terminal.js';

/** Sends half of a body, and the rest when told to. */
function inHalves(rest: Promise<'end' | 'cut'>): Handler {
  return async (_, response) => {
    response.writeHead(200, { 'content-length': 10 });
    await new Promise((resolve) => response.write('first', resolve));
    if ((await rest) === 'end') response.end('-last');
    else response.socket?.end();
    return undefined;
  };
}

const serveFile = (file: Handler) => serve({ '/': links({ file: '/file' }), '/file': file });

test('get --raw passes bytes on before the body has ended', async () => {
  const { open, opened } = gate();
  const { url } = await serveFile(inHalves(opened.then(() => 'end')));
  const { child, ended } = newUser().start(process.execPath, [MAIN, 'get', url, 'file', '--raw']);
  expect(await once(child.stdout, 'data')).toEqual(['first']);
  open();
  expect(await ended).toEqual({ code: 0, out: 'first-last', err: '' });
});

test('a download that is cut short is an error, and leaves the file as it was', async () => {
  const [user, { url }] = [newUser(), await serveFile(inHalves(Promise.resolve('cut')))];
  const file = user.write('old.bin', 'old');
  expect(await user.relway(['get', url, 'file', '--raw'])).toMatchObject({
    code: 1,
    err: expect.stringMatching(/^error: /),
  });
  expectFailure(await user.relway(['get', url, 'file', '--out', file]), 1, '/file');
  expectFailure(await user.script(url, ['save ~/new.bin file']), 1, '/file');
  expect([readdirSync(user.home), user.read('old.bin')]).toEqual([['old.bin'], 'old']);
});

test('save shows a bar on a terminal, and Ctrl-C leaves no file', async () => {
  const { open, opened } = gate();
  const [user, { url }] = [newUser(), await serveFile(inHalves(opened.then(() => 'end')))];
  const shell = await openShell(user, [url]);
  await shell.enter('save a.bin file', '50%  5 B of 10 B');
  expect(await shell.press(KEYS.ctrlC)).toContain('Cancelled.');
  open();
  expect(await shell.enter('save b.bin 1')).toContain('Saved 10 B to b.bin.');
  expect([readdirSync(user.home).sort(), user.read('b.bin')]).toEqual([['b.bin', 'state'], 'first-last']);
});

test('a large file goes up unread and whole, and comes down again', async () => {
  const bytes = Buffer.from(Array.from({ length: 1_500_000 }, (_, i) => i % 251));
  const [user, api] = [
    newUser(),
    await serve({ '/': links({}), 'PUT /file': { status: 204 }, '/file': { body: bytes } }),
  ];
  await user.script(api.url, [`send PUT @${user.write('up.bin', bytes)} --to /file`, 'save ~/down.bin /file']);
  expect(writesTo(api)[0]!.bytes.equals(bytes)).toBe(true);
  expect(readFileSync(user.path('down.bin')).equals(bytes)).toBe(true);
});
