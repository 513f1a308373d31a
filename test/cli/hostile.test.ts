import { expect, test } from 'vitest';
import { hal, json, serve, siren } from '../support/server.js';
import { newUser } from './support.js';
import { KEYS, openShell } from './terminal.js';

/** It sets the title, clears the screen, rings, rubs out and turns the text around. */
const EVIL = 'e\x1b]0;owned\x07\x1b[2J\x9b3J\x7f\b\r\nforged\u202e';
const CONTROL = /[^\P{Cc}\n]|\u202e|^forged/mu;
const TYPED = JSON.stringify(EVIL);

const item = (id: number) => ({ rel: ['item'], class: [EVIL], title: EVIL, properties: { id, [EVIL]: EVIL } });
const fields = [
  { name: EVIL, title: EVIL, type: EVIL, value: EVIL, placeholder: EVIL },
  { name: 'pick', type: 'radio', value: [{ value: EVIL, title: `${EVIL}!` }, { value: 'ever' }] },
];
const DOCUMENT = {
  title: EVIL,
  class: [EVIL],
  properties: { [EVIL]: EVIL, rows: [{ [EVIL]: EVIL }, { a: [EVIL] }], text: EVIL },
  entities: [item(1), item(2)],
  links: [
    { rel: [EVIL], href: '/', title: EVIL, type: EVIL },
    { rel: ['profile'], href: `urn:${EVIL}` },
    { rel: [`broken${EVIL}`] },
    ...['error', 'text', 'malformed'].map((rel) => ({ rel: [rel], href: `/${rel}` })),
  ],
  actions: [{ name: EVIL, title: EVIL, method: 'POST', href: '/error', type: 'multipart/form-data', fields }],
};

const hostileServer = () =>
  serve({
    '/': siren(DOCUMENT, { 'x-note': 'e\x9b3J', deprecation: 'e\x9b3J' }),
    '/error': json({ title: EVIL, detail: EVIL, errors: [{ field: EVIL, message: EVIL }] }, {}, 400),
    '/text': { headers: { 'content-type': 'text/plain; charset=utf-8' }, body: EVIL.replace('forged', '') },
    '/malformed': hal(`{${EVIL}`),
  });

test("a server's control characters are spelled out by every command", async () => {
  const [user, { url }] = [newUser(), await hostileServer()];
  const lines = [
    ...['ls', 'ls data', 'ls links', 'ls items', 'ls actions', 'ls warnings', 'raw', 'headers', 'docs', 'items item'],
    ...['follow nope', 'follow error', 'follow profile', 'follow text\nls\nraw'],
    ...['do', 'do nope', `do ${TYPED}`, `do ${TYPED} nope=1`, `do ${TYPED} pick=1`, `do ${TYPED} --dry-run`],
    'follow 1\nbookmark evil\nbookmark',
  ];
  const commands = [[], ['--json'], ['--items', 'item'], ['--items', 'nope'], ['error', '--verbose']];
  const runs = [
    ...lines.map((line) => () => user.script(url, [line])),
    ...commands.map((args) => () => user.relway(['get', url, ...args])),
  ];
  for (const run of runs) {
    const { out, err } = await run();
    // A quoted line break is part of a curl command's value.
    expect(out.replace(/^curl .*/s, (command) => command.replaceAll('\n', '')) + err).not.toMatch(CONTROL);
    expect(out + err).toContain('3J');
  }
  expect((await user.relway(['get', url, 'malformed'])).err).not.toMatch(CONTROL);
  expect(JSON.parse((await user.relway(['get', url, '--json'])).out)).toEqual(DOCUMENT.properties);
});

test('nor do they reach a terminal through a prompt, a question, a completion or JavaScript', async () => {
  const { url } = await hostileServer();
  const shell = await openShell(newUser(), [url], { cols: 200, rows: 50 });
  await shell.press(`follow ${KEYS.tab}${KEYS.tab}`, 'malformed');
  shell.send(KEYS.clearLine);
  // What Tab puts on the line names the same thing again.
  expect(await shell.enter(`follow "e${KEYS.tab}`)).toMatch(/^200 OK.*root › e\\/s);
  await shell.enter(`do "${KEYS.tab}`);
  await shell.enter('');
  await shell.press(`e${KEYS.tab}`, 'ever');
  expect(await shell.enter('')).toContain('Send it?');
  await shell.enter('y');
  await shell.press(KEYS.ctrlC);

  const lines = ['items item', 'here', 'here.data', 'lastError', 'throw new Error(here.title)', 'here.links'];
  for (const line of lines) expect(await shell.enter(line)).toContain('3J');
  for (const line of ['here.title', 'console.log(here.title)', 'console.error(here.title)'])
    expect(await shell.enter(line)).toContain('3J');
  await shell.exit();
  // biome-ignore lint/suspicious/noControlCharactersInRegex: these are the shell's own colours and cursor moves.
  expect(shell.raw().replace(/\x1b\[(?:\d*[mGKA]|0J)|\r/g, '')).not.toMatch(/[^\P{Cc}\n]|\u202e/u);
});
