import { once } from 'node:events';
import { expect, test } from 'vitest';
import { expectFailure, MAIN, newUser } from './support.js';
import { openShell } from './terminal.js';

test('without a terminal it plays a short walk, also when stdin stays open', async () => {
  const { code, out, err } = await newUser().start(process.execPath, [MAIN, 'demo']).ended;
  expect({ code, err }).toEqual({ code: 0, err: '' });
  expect(out).toMatch(/root> follow questions\n200 OK.*201 Created.*> do vote\n.*votes +1\n.*4 requests/s);
});

test('--serve serves until it is interrupted, and says when its port is taken', async () => {
  const user = newUser();
  const { child, ended } = user.start(process.execPath, [MAIN, 'demo', '--serve', '--verbose']);
  const url = String(await once(child.stdout, 'data')).trim();
  expect(JSON.parse((await user.relway(['get', url, 'questions', '--json'])).out).total).toBe(12);
  expectFailure(await user.relway(['demo', '--serve', '--port', new URL(url).port]), 1, 'it is in use');
  child.kill('SIGINT');
  expect(await ended).toEqual({ code: 0, out: `${url}\n`, err: expect.stringContaining('200 GET /questions\n') });
});

test('--evolve compares two clients, and ends with the change that none can absorb', async () => {
  const { code, out } = await newUser().relway(['demo', '--evolve']);
  expect(code).toBe(0);
  expect(out).toContain('Of 15 changes, relway worked after 14, and fixed URLs after 4.');
  expect(out).toMatch(/INVALID_FORM: .*"category" is required/);
});

test('the shell goes on working through every evolve', async () => {
  const { relway } = newUser();
  const round = ['evolve', 'follow 1', 'back', 'do vote', 'back', 'follow choices choice=Tea'];
  const lines = ['follow questions', 'follow questions id=3', 'follow choices choice=Tea', 'ls data'];
  const script = [...lines, ...Array(15).fill(round).flat(), 'ls data', 'evolve'].join('\n');
  const { out, err } = await relway(['demo', '-q'], script);
  const [before, after] = out.match(/\d+/g)!.map(Number);
  expect(after).toBe(before! + 15);
  expect(err).toMatch(/0 changes left\.\nerror: line 96: The server has made all of its changes\.\n$/);
  expectFailure(await relway(['demo', '-q'], 'evolve nope'), 1, 'nope');
});

test('on a terminal it opens the shell with hints that work', async () => {
  const user = newUser();
  const shell = await openShell(user, ['demo']);
  expect(shell.first).toMatch(/Polls.*Try:.*follow questions.*do create.*evolve.*export walk\.ts.*root> $/s);
  await shell.enter('follow questions');
  for (const line of ['do create', 'Tabs?', 'yes', 'no', '']) await shell.enter(line);
  expect(await shell.enter('y')).toMatch(/^201 Created/);
  expect(await shell.enter('evolve')).toMatch(/^URLs move, with redirects\..*\/v2\/questions\/13.*› create> $/s);

  expect(await shell.enter('export walk.ts')).toMatch(/^Wrote walk\.ts\..*\nroot/);
  expect(user.read('walk.ts')).toContain(".submit('create', { question: 'Tabs?', choices: ['yes', 'no'] }");
  expect(await shell.enter('save walk.ts')).toBe('Replace walk.ts? [y/N] ');
  await shell.enter('n');
  expect(user.read('walk.ts')).toContain('createClient');
  expect(await shell.exit()).toBe(0);
});
