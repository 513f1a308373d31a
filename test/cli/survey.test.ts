import { readFileSync, writeFileSync } from 'node:fs';
import { writeMap } from 'relway/survey';
import { expect, test } from 'vitest';
import { json, links, serve } from '../support/server.js';
import { hostileApi } from '../survey/hostile.js';
import { mapOf, scratch } from '../survey/support.js';
import { demoServer, newUser } from './support.js';

const relway = (...args: string[]) => newUser().relway(args);

async function mapped() {
  const demo = await demoServer();
  const path = scratch();
  const result = await relway('map', demo.url, '--out', path('map.json'));
  return { demo, path, file: path('map.json'), result };
}

test('map prints a report, and writes the format that a file name or a flag asks for', async () => {
  const { demo, path, file, result } = await mapped();
  expect(result).toMatchObject({ code: 0, out: '4 kinds, 9 rels, 4 actions, 0 problems.\n' });
  expect((await relway('map', demo.url)).out).toContain(
    'question  at root > questions > questions (siren, class question)',
  );
  expect((await relway('map', demo.url, '--json')).out).toBe(readFileSync(file, 'utf8'));

  await relway('map', file, '-o', path('api.html'));
  expect(readFileSync(path('api.html'), 'utf8')).toBe((await relway('map', file, '--format', 'html')).out);
  expect((await relway('map', file, '-f', 'mermaid', '-o', path('again.json'))).out).toMatch(/^flowchart/);
  expect(readFileSync(path('again.json'))).toEqual(readFileSync(file));
});

test('map says when its budget ended it', async () => {
  const { url } = await serve({ '/': links({ questions: '/q' }) });
  const { out, err, code } = await relway('map', url, '--budget', '1');
  expect([out, err, code]).toEqual([
    expect.stringContaining('root > questions: the page budget ran out'),
    expect.stringContaining('--budget'),
    0,
  ]);
});

test('diff exits with 1 for a breaking change alone', async () => {
  const { demo, path, file } = await mapped();
  expect(await relway('diff', file, demo.url)).toMatchObject({ code: 0, out: 'No differences.\n' });
  demo.evolve('put');
  expect(await relway('diff', file, demo.url)).toMatchObject({ code: 0, out: expect.stringContaining('2 absorbed') });

  demo.evolve('required-field');
  const line = 'Breaking\n  root > questions > create(): The field "category" is new and required\n';
  expect(await relway('diff', file, demo.url)).toMatchObject({ code: 1, out: expect.stringContaining(line) });
  await relway('map', demo.url, '-o', path('new.json'));
  const { out, code } = await relway('diff', file, path('new.json'), '--json');
  expect(code).toBe(1);
  expect(JSON.parse(out).breaking).toMatchObject([
    { route: [{ rel: 'questions' }, { action: 'create' }], name: 'category' },
  ]);

  writeFileSync(path('cut.json'), '{"relwayMap": 1, "ki');
  expect(await relway('diff', path('cut.json'), file)).toMatchObject({
    code: 2,
    err: expect.stringContaining('truncated'),
  });
  expect(await relway('diff', file, 'mpa')).toMatchObject({ code: 2, err: expect.stringContaining('does not exist') });
  expect(await relway('diff', file, `${demo.url}nothing`)).toMatchObject({
    code: 2,
    err: expect.stringContaining('404'),
  });
});

test('diff --used passes what a client does not use, and prints its coverage', async () => {
  const { demo, path, file } = await mapped();
  await relway('map', demo.url, '--budget', '2', '--record', path('client.har'));
  demo.evolve('required-field');
  const { out, code } = await relway('diff', file, demo.url, '--used', path('client.har'));
  expect(code).toBe(0);
  expect(out).toMatch(/Not exercised\n(?: {2}.*\n)* {2}root > questions > create\(\)\n/);
  expect(out).toMatch(/Coverage: \d of 13 rels and actions/);
});

test('types gives the same module from a map and from its URL', async () => {
  const { demo, path, file } = await mapped();
  expect(await relway('types', file, '--out', file)).toMatchObject({
    code: 2,
    err: expect.stringContaining('.ts file'),
  });
  await relway('types', file, '--out', path('api.ts'));
  const { out } = await relway('types', demo.url);
  expect(out).toContain('export interface Api');
  expect(readFileSync(path('api.ts'), 'utf8')).toBe(out);
});

test("a server's text cannot drive the terminal", async () => {
  const { url } = await serve({ '*': (request) => json(hostileApi(request.url)) });
  const path = scratch();
  const [file, hostile] = [path('plain.json'), path('hostile.json')];
  await writeMap(file, await mapOf({ '/': {} }));
  await relway('map', url, '-o', hostile);
  const commands = [
    ['map'],
    ['map', '--json'],
    ['map', '-f', 'mermaid'],
    ['map', '-f', 'html'],
    ['types'],
    ['diff', file],
    ['diff', '--json', file],
  ];
  for (const command of commands) {
    const { out } = await relway(...command, hostile);
    expect(out).toContain('break');
    expect(out, command.join(' ')).not.toMatch(/(?!\n)[\p{Cc}\u2028\u202e]/u);
  }
});
