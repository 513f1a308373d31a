import { expect, test } from 'vitest';
import { json, serve, siren, typed } from '../support/server.js';
import { peopleServer } from './people.js';
import { writesTo } from './shop.js';
import { expectFailure, newUser } from './support.js';

test.each([
  ['{\n  "a": 1,\n}', 'no comma may stand before } (line 3, column 1)'],
  ['{\r\n  // why\r\n  "a": 1}', 'comments are not allowed (line 2, column 3)'],
  ['{"a": “hush”}', 'text goes between straight double quotes (column 7)'],
  ['{\n  "a": NaN\n}', '(line 2, column 8)'],
  ['{\n  "a": "hush"\n  "b": 2\n}', '(line 3, column 3)'],
  ['{"a": "hush\n"}', '(line 1, column 12)'],
  ['{"a": 1}\n{"a": 2}', '(line 2, column 1)'],
  ['{"a": ["hush"', 'it ends before every quote and bracket is closed'],
  ['\n', 'it is empty'],
])('the mistake in the JSON %j is named with its place', async (text, cause) => {
  const outcome = await newUser().relway(['do', 'localhost:1', '--set', '--data', '-'], text);
  expectFailure(outcome, 1, cause);
  expect(outcome.err).not.toContain('hush');
});

test('edit refuses a member that is there twice, since one value would be dropped', async () => {
  const [user, api] = [newUser(), await peopleServer()];
  const typed = user.write('typed.json', '{"age": 42,\n"name": "{\\"age\\":", "role": {"age": 1},\n"age": 41}');
  const { err } = await user.relway([api.url, '-q'], 'edit', { VISUAL: `cp ${typed}`, TMPDIR: user.home });
  expect(err).toMatch(/kept in .*has "age" twice \(line 3, column 1\)/s);
  expect(writesTo(api)).toEqual([]);
});

test('send takes a path with spaces in quotes', async () => {
  const [user, api] = [newUser(), await serve({ '*': json({}) })];
  user.write('my notes.txt', 'tea');
  await user.script(api.url, ['send POST @"~/my notes.txt"', 'root', "send POST @'~/my notes.txt' text/x-note"]);
  expect(writesTo(api).map(({ body, headers }) => [body, headers['content-type']])).toEqual([
    ['tea', 'text/plain'],
    ['tea', 'text/x-note'],
  ]);
});

test('a password from a file that ends with a line break gets a warning', async () => {
  const user = newUser();
  const fields = [{ name: 'token' }, { name: 'note' }];
  const { url } = await serve({ '*': siren({ actions: [{ name: 'save', method: 'POST', href: '/', fields }] }) });
  user.write('line.txt', 'hush\n');
  const { err } = await user.script(url, ['do save token=@~/line.txt note=@~/line.txt']);
  expect(err.match(/^warning: .*/gm)).toEqual([expect.stringMatching(/line break.*"token"/)]);
});

test('--json and --items keep the digits of a long decimal, and so have nothing to warn of', async () => {
  const { relway } = newUser();
  const record = '{"rate":0.123456789012345678}';
  const { url } = await serve({
    '/': typed('application/hal+json')(`{"sum":1.000000000000000001,"_embedded":{"item":[${record}]}}`),
    '/list': typed('application/json')('[0.123456789012345678]'),
  });
  const printed = (out: string) => ({ code: 0, out: `${out}\n`, err: '' });
  expect(await relway(['get', url, '--json'])).toEqual(printed('{\n  "sum": 1.000000000000000001\n}'));
  expect(await relway(['get', url, '--items'])).toEqual(printed(record));
  expect(await relway(['get', `${url}list`, '--json'])).toEqual(printed('[\n  0.123456789012345678\n]'));
});
