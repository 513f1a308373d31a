import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { jsonLines, newUser, runExported } from '../cli/support.js';
import { KEYS, openShell } from '../cli/terminal.js';
import type { Server } from './servers/process.js';
import { startSpring } from './servers/spring.js';
import { startZetta } from './servers/zetta.js';

const { tab } = KEYS;
const SIZES = [
  { cols: 80, rows: 24 },
  { cols: 200, rows: 50 },
];

/** What the server holds, read without relway. */
const stored = async (url: string): Promise<any> => (await fetch(url)).json();

/** A shell whose `screen` also checks that what a line drew fits the terminal. */
async function explore(url: string, size: (typeof SIZES)[0]) {
  const user = newUser();
  const shell = await openShell(user, [url], size);
  async function screen(line: string): Promise<string> {
    const shown = await shell.enter(line);
    const lines = shown.split('\n');
    expect(lines.length).toBeLessThanOrEqual(size.rows);
    expect(lines.filter(({ length }) => length > size.cols)).toEqual([]);
    return shown;
  }
  return { ...shell, user, screen };
}

describe('on Spring Data REST', () => {
  let spring: Server;
  beforeAll(async () => {
    spring = await startSpring();
  });
  afterAll(() => spring?.close());

  const booksCalled = async (title: string) =>
    (await stored(`${spring.url}books/search/byTitle?title=${title}`))._embedded?.books ?? [];

  test.each(SIZES)('the shell pages, searches, and fills in forms at $cols columns', async (size) => {
    const { first, screen, enter, user } = await explore(spring.url, size);
    expect(first).toMatch(/\d +books +\/books\{\?page,size/);
    expect(await screen(`follow b${tab}`)).toMatch(/totalElements +12.*Emma +240.*default +POST +\(.*title\*\)/s);
    expect(await screen('next')).toContain('Hard Times');
    await screen('back');
    expect(await screen('items')).toMatch(/Thérèse Raquin.*12 items on 3 pages/s);
    await screen('follow 1');
    expect(await screen('follow author')).toContain('Jane Austen');

    await screen('root');
    await screen('follow books');
    expect(await enter('do default title=Sanditon')).toBe('author: ');
    await enter('');
    expect(await enter('0')).toContain('pages must be at least 1');
    await enter('90');
    expect(await screen('y')).toMatch(/^201 Created/);
    await screen('do update pages=91 --yes');
    expect(await booksCalled('Sanditon')).toMatchObject([{ pages: 91 }]);
    await screen('export walk.ts');
    expect(await screen('do delete --yes')).toMatch(/totalElements +12/);
    expect(await booksCalled('Sanditon')).toEqual([]);

    await screen('follow search');
    expect(await screen(`follow by${tab}ti${tab}park`)).toContain('Mansfield Park');

    expect(await runExported(user)).toMatchObject({ code: 0, err: '' });
    const again = await booksCalled('Sanditon');
    expect(again).toMatchObject([{ pages: 91 }]);
    await fetch(again[0]._links.self.href, { method: 'DELETE' });
  });

  test('edit meets a conflict in a pseudo-terminal, and loses neither change', async () => {
    const editions = await startSpring({ editions: true });
    onTestFinished(editions.close);
    const url = `${editions.url}editions/1`;
    const before = await (await fetch(url)).text();
    const user = newUser();
    // Like any editor, this one reads the terminal, which the shell must therefore have let go of.
    const editor = user.write('editor.sh', 'printf "new name? "; read name; sed -i "s/Emma, annotated/$name/" "$1"');
    const shell = await openShell(user, [editions.url], { env: { VISUAL: `sh ${editor}` } });
    await shell.enter('follow editions');
    await shell.enter('follow editions index=0');
    await shell.enter('edit', 'new name? ');

    const headers = { 'content-type': 'application/json' };
    expect((await fetch(url, { method: 'PATCH', headers, body: '{"inPrint":false}' })).ok).toBe(true);
    expect(await shell.enter('Emma, revised')).toMatch(/\+ name: "Emma, revised".*if-match: "0".*Send it\?/s);
    expect(await shell.enter('y')).toMatch(/Someone else.*\+ inPrint: false.*Your changes.*if-match: "1".*Send it\?/s);
    expect((await stored(url)).name).toBe('Emma, annotated');
    expect(await shell.enter('y')).toMatch(/name +Emma, revised/);

    const expected = before.replace('Emma, annotated', 'Emma, revised').replace(/("inPrint" ?: ?)true/, '$1false');
    expect(await (await fetch(url)).text()).toBe(expected);
  });

  test('get and do work from a script', async () => {
    const { relway } = newUser();
    const { out } = await relway(['get', spring.url, 'books', 'sort=title,desc', '--items', 'books']);
    const titles = jsonLines(out).map(({ title }) => title);
    expect([titles.length, titles[0]]).toEqual([12, 'Thérèse Raquin']);

    await relway(['do', spring.url, 'books', 'books', 'title=Persuasion', '--action', 'update', 'pages=301']);
    expect(await booksCalled('Persuasion')).toMatchObject([{ pages: 301 }]);
  });
});

describe('on Zetta', () => {
  let zetta: Server;
  beforeAll(async () => {
    zetta = await startZetta();
  });
  afterAll(() => zetta?.close());

  const state = async () => (await stored(`${zetta.url}servers/hub`)).entities[0].properties.state;

  test.each(SIZES)('the shell finds a device and switches it at $cols columns', async (size) => {
    const { screen, enter, user } = await explore(zetta.url, size);
    expect(await enter('follow events')).toContain('Only http and https links are followed');
    expect(await enter('docs server')).toContain('http://rels.zettajs.io/server');
    expect(await screen(`follow ser${tab}`)).toMatch(/Embedded: device.*porch/s);
    // The embedded copy has no actions, so these come from the whole device.
    await screen('follow device');
    expect(await enter('do')).toContain('The actions here are: turn-on.');
    expect(await enter('do turn-on')).toContain('action=turn-on');
    expect(await screen('y')).toMatch(/state +on.*turn-off +POST/s);
    expect(await state()).toBe('on');
    await screen('export walk.ts');
    await screen(`do ${tab}--yes`);
    expect(await state()).toBe('off');

    await screen('back');
    await enter('do query-devices');
    expect(await screen('where type = "led"')).toMatch(/search-results.*porch/s);

    expect(await runExported(user)).toMatchObject({ code: 0, err: '' });
    expect(await state()).toBe('on');
    await user.relway(['do', zetta.url, 'server', 'device', '--action', 'turn-off']);
    expect(await state()).toBe('off');
  });
});
