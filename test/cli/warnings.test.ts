import { expect, test } from 'vitest';
import { hal, serve } from '../support/server.js';
import { peopleServer } from './people.js';
import { newUser } from './support.js';

const warningsIn = (text: string) => text.match(/^warning: .*/gm) ?? [];

test('a warning about any document on the way reaches stderr, once', async () => {
  const { relway } = newUser();
  const { url } = await serve({
    '/': hal({ _links: { list: { href: '/list' }, first: {} } }),
    '/list': hal({ _links: { second: {} }, _embedded: { item: [{ _links: { third: {} } }] } }),
  });
  const runs: [string[], string, string[]][] = [
    [['get', url, 'list'], '', ['first', 'second']],
    [['get', url, 'list', '--json', '--verbose'], '', ['first', 'second']],
    [['get', url, 'list', '--raw'], '', ['first']],
    [['get', url, 'list', '--items', 'item'], '', ['first', 'second', 'third']],
    [[url], 'follow list\nls\nback\nfollow list\nitems item', ['first', 'second', 'third']],
    [[url, '--quiet'], 'follow list', ['first', 'second']],
  ];
  for (const [args, input, rels] of runs) {
    const { code, out, err } = await relway(args, input);
    expect(code).toBe(0);
    expect(warningsIn(err)).toEqual(rels.map((rel) => expect.stringContaining(`"${rel}"`)));
    expect((out + err).match(/has no href/g)).toHaveLength(rels.length);
  }
});

test('a PUT that would wipe a field names it, for each write and in a dry run too', async () => {
  const [{ relway, script }, { url, change }] = [newUser(), await peopleServer()];
  const wipesRole = expect.stringContaining('role');
  const args = ['do', url, '--action', 'edit', 'name=Bo', 'age=1'];
  expect(warningsIn((await relway([...args, '--dry-run'])).err)).toEqual([wipesRole]);
  expect(warningsIn((await relway([...args, '--json'])).err)).toEqual([wipesRole]);

  change({ role: 'admin' });
  const lines = ['do edit name=Bo age=1', 'do edit name=Bo age=1 role=admin', 'do edit name=Bo age=1'];
  expect(warningsIn((await script(url, lines)).err)).toEqual([wipesRole, wipesRole]);
});
