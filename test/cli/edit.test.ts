import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { halForms, serve } from '../support/server.js';
import { peopleServer } from './people.js';
import { writesTo } from './shop.js';
import { expectFailure, newUser, SAVED_AS, type User } from './support.js';
import { KEYS, openShell } from './terminal.js';

/** An editor that replaces the text with each of these in turn, and keeps what it was shown. */
function editorOf(user: User, ...texts: (string | Uint8Array)[]) {
  for (const [i, text] of texts.entries()) user.write(`text-${i}`, text);
  const script = `cd ${user.home}; n=$(ls | grep -c ^shown); cp "$1" shown-$n; cp text-$n "$1"`;
  return { VISUAL: `sh ${user.write('editor.sh', script)}`, TMPDIR: user.home };
}

test('set and do --set change what is named, by the kind of value that is there', async () => {
  const [{ relway, script }, { url, state, received }] = [newUser(), await peopleServer()];
  expect(await relway(['do', url, '--set', 'name=007', 'age=42', '--json'])).toMatchObject({ code: 0, err: '' });
  expect(state.person).toEqual({ name: '007', role: 'admin', age: 42 });
  await script(url, ['set role=guest', 'set age=43']);
  expect(state.person).toEqual({ name: '007', role: 'guest', age: 43 });
  expect(writesTo({ received }).map(({ headers }) => headers['if-match'])).toEqual(['"0"', '"1"', '"2"']);

  expectFailure(await relway(['do', url, '--set']), 2, 'name=value');
  expectFailure(await relway(['do', url, '--set', 'nmae=Bo']), 1, 'nmae');
});

test.each(SAVED_AS)('edit reads a text that was saved with %s', async (_, save) => {
  const [user, { url, state }] = [newUser(), await peopleServer()];
  const env = editorOf(user, save('{\n"name": "Åsa", "role": "admin", "age": 41\n}'));
  const { code, err } = await user.relway([url, '-q'], 'edit', env);
  expect({ code, err }).toEqual({ code: 0, err: '- name: "Ann"\n+ name: "Åsa"\n' });
  expect(state.person).toEqual({ name: 'Åsa', role: 'admin', age: 41 });
});

test('in a script, an edit that fails is kept in a file, and one that changes nothing sends nothing', async () => {
  const [user, people] = [newUser(), await peopleServer()];
  const texts = ['{"name": Bo}', '{"name":"Root","role":"admin","age":41}'];
  const env = editorOf(user, ...texts, JSON.stringify(people.state.person));
  for (const text of texts) {
    const { code, err } = await user.relway([people.url, '-q'], 'edit', env);
    expect(code).toBe(1);
    expect(readFileSync(/kept in (.*)/.exec(err)![1]!, 'utf8')).toBe(text);
  }
  expect((await user.relway([people.url, '-q'], 'edit', env)).err).toBe('Nothing has changed, so nothing was sent.\n');
  expectFailure(
    await user.relway([people.url, '-q'], 'edit', { ...env, VISUAL: 'false' }),
    1,
    'The editor "false" failed',
  );
  expect(writesTo(people)).toHaveLength(1);
});

test('at a terminal, edit survives invalid JSON, a refusal and a conflict', async () => {
  const [user, people] = [newUser(), await peopleServer()];
  const texts = ['{"name": Root', '{"name":"Root","role":"admin","age":41}', '{"name":"Bo","role":"admin"}'];
  const shell = await openShell(user, [people.url], { env: editorOf(user, ...texts) });
  expect(await shell.enter('edit')).toMatch(/not valid JSON.*\nEdit it again\? \[Y\/n\] $/s);
  expect(await shell.enter('')).toMatch(/- name: "Ann"\n\+ name: "Root"\n.*Send it\?/s);
  expect(await shell.enter('y')).toMatch(/That will not do.*Edit it again/s);
  expect(await shell.enter('')).toContain('- age: 41\n+ age: null');
  expect([user.read('shown-1'), user.read('shown-2')]).toEqual(texts.slice(0, 2));

  people.change({ role: 'guest' });
  expect(await shell.enter('y')).toMatch(/Someone else.*\+ role: "guest".*Your changes.*\+ name: "Bo".*Send it\?/s);
  const kept = /kept in (\S*)/.exec(await shell.enter('n'))![1]!;
  expect(JSON.parse(readFileSync(kept, 'utf8'))).toEqual({ name: 'Bo', role: 'guest', age: null });

  user.write('editor.sh', 'echo "$1" > path');
  expect(await shell.enter('edit')).toBe('Go on from your last edit of it? [Y/n] ');
  await shell.enter('');
  await shell.enter('y');
  expect(people.state.person).toEqual({ name: 'Bo', role: 'guest', age: null });
  expect(existsSync(user.read('path').trim())).toBe(false);
});

test('a prefilled form meets a conflict, and a refusal that names no field, with every answer kept', async () => {
  const [user, people] = [newUser(), await peopleServer()];
  const shell = await openShell(user, [people.url]);
  expect(await shell.enter('do edit')).toBe('name [Ann]: ');
  for (const answer of ['Root', '', '50']) await shell.enter(answer);
  expect(await shell.enter('y')).toMatch(/That will not do.*your answers again.*name \[Root\]: $/s);
  await shell.enter('Bo');
  expect(await shell.enter('')).toBe('age (number) [50]: ');
  expect(await shell.enter('')).toContain('if-match: "0"');

  people.change({ role: 'guest' });
  expect(await shell.enter('y')).toMatch(/- role: "admin"\n\+ role: "guest"\nerror: .*412.*offers your answers again/s);
  expect(people.state.person).toMatchObject({ name: 'Ann' });
  expect([await shell.enter('do edit'), await shell.enter('')]).toEqual(['name [Bo]: ', 'role [guest]: ']);
  for (const answer of ['', '', 'y']) await shell.enter(answer);
  expect(people.state.person).toEqual({ name: 'Bo', role: 'guest', age: 50 });
});

test('lists and nested values are asked for, and a linked choice is picked by its name', async () => {
  const properties = [{ name: 'skills', options: { link: { href: '/skills' } } }, { name: 'address' }];
  const api = await serve({
    'GET /': halForms({
      address: { city: 'Bergen', zip: 5003 },
      _links: { self: { href: '/' } },
      _templates: { edit: { method: 'PUT', properties } },
    }),
    '/skills': halForms([
      { prompt: 'Go', value: '/skills/1' },
      { prompt: 'Rust', value: '/skills/2' },
    ]),
    'PUT /': { status: 204 },
  });
  const shell = await openShell(newUser(), [api.url]);
  expect(await shell.enter('do edit')).toMatch(/1\) +Go +\/skills\/1.*Commas make a list.*skills: $/s);
  expect(await shell.enter('rust, 1')).toBe('address.city [Bergen]: ');
  for (const answer of ['Oslo', '150', 'y', 'do edit skills[]=Go address.city=Oslo', 'y']) await shell.enter(answer);
  expect(writesTo(api).map(({ body }) => JSON.parse(body))).toEqual([
    { skills: ['/skills/2', '/skills/1'], address: { city: 'Oslo', zip: 150 } },
    { skills: ['/skills/1'], address: { city: 'Oslo', zip: 5003 } },
  ]);
});

test('watch shows each change until Ctrl-C, and stays at the latest state', async () => {
  const [user, people] = [newUser(), await peopleServer()];
  const shell = await openShell(user, [people.url]);
  await shell.enter('watch 0.02', 'Ctrl-C stops.');
  people.change({ age: 42 });
  expect(await shell.waitFor('+ age: 42')).toMatch(/\d\d:\d\d:\d\d {2}changed\n- age: 41\n/);
  expect(await shell.press(KEYS.ctrlC)).toMatch(/age +42.*root> $/s);
});
