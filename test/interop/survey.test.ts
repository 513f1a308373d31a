import { execFile } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createClient } from 'relway';
import type { ApiMap } from 'relway/survey';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { createScratch, root, run, writeJson } from './package/scratch.js';
import type { Server } from './servers/process.js';
import { startSpring } from './servers/spring.js';
import { startZetta } from './servers/zetta.js';

const scratch = createScratch();
const project = scratch.folder('project');
afterAll(scratch.remove);

/** Runs the built command in the scratch project. */
function relway(...args: string[]): Promise<{ code: unknown; out: string }> {
  return new Promise((resolve) => {
    execFile(process.execPath, [join(root, 'dist/cli/main.cjs'), ...args], { cwd: project }, (error, out) =>
      resolve({ code: error?.code ?? 0, out }),
    );
  });
}

const read = (name: string) => readFileSync(join(project, name), 'utf8');
const kindOf = (map: ApiMap, name: string) => map.kinds.find((kind) => kind.name === name)!;
const names = (members: { name: string }[] = []) => members.map(({ name }) => name);

async function expectNoChange(file: string, url: string) {
  const { code, out } = await relway('diff', file, url, '--json');
  expect({ code, ...JSON.parse(out) }).toMatchObject({ code: 0, breaking: [], added: [], absorbed: [] });
}

const PROGRAM = `
import { createClient, type Resource } from 'relway';
import { type Api, type Book, bookSchema } from './api.js';

const books = createClient<Api>(process.argv[2]!).follow('books');
const created = (await books.submit('default', { title: 'Middlemarch', pages: 880 })) as Resource<Book>;
await created.submit('update', { pages: 900 });
console.log((await created.refresh()).as(bookSchema).pages + 1);

const author = await books.follow('books', { where: { title: 'Emma' } }).follow('author');
console.log(author.data.name.toUpperCase());

export function wrong() {
  // @ts-expect-error a book has no such rel
  books.follow('books').follow('publisher');
  // @ts-expect-error the title is required
  books.submit('default', { pages: 1 });
}`;

describe('Spring', () => {
  let spring: Server;
  beforeAll(async () => {
    spring = await startSpring();
    await relway('map', spring.url, '--out', 'spring.json');
  });
  afterAll(() => spring?.close());

  test('the map has its kinds and forms, and none of its data', async () => {
    const map: ApiMap = JSON.parse(read('spring.json'));
    expect(map.problems).toEqual([]);
    expect(names(kindOf(map, 'book').actions)).toEqual(['default', 'delete', 'update']);
    expect(kindOf(map, 'book').rels[0]).toMatchObject({ name: 'author', paths: ['/books/*/author'], to: ['author'] });
    expect(kindOf(map, 'books').actions[0]!.fields).toContainEqual({ name: 'title', type: 'text', required: true });
    expect(read('spring.json')).not.toMatch(/Austen|Emma|\d\d/);
    expect((await relway('map', spring.url, '--json')).out).toBe(read('spring.json'));
  });

  test('a program on the generated types compiles and runs', async () => {
    mkdirSync(join(project, 'node_modules'));
    symlinkSync(root, join(project, 'node_modules/relway'));
    for (const name of ['zod', '@types'])
      symlinkSync(join(root, 'node_modules', name), join(project, 'node_modules', name));
    writeJson(join(project, 'package.json'), { type: 'module' });
    writeFileSync(join(project, 'main.ts'), PROGRAM);
    await relway('types', spring.url, '--out', 'api.ts');

    const flags = '--strict --skipLibCheck --module nodenext --target es2023 --lib es2023 --types node'.split(' ');
    await run(project, process.execPath, join(root, 'node_modules/typescript/bin/tsc'), ...flags, 'main.ts');
    expect(await run(project, process.execPath, 'main.js', spring.url)).toBe('901\nJANE AUSTEN\n');
  });

  test('forms that go are breaking', async () => {
    const { code, out } = await relway('diff', 'spring.json', spring.url, '-H', 'accept: application/hal+json');
    expect(code).toBe(1);
    expect(out).toContain('root > books > books > update(): The action "update" is gone');
  });

  test('more data, less data and none at all are no change', async () => {
    const api = createClient(spring.url);
    for (const name of 'abcdefg') await api.follow('authors').send({ method: 'POST', body: { name } });
    await api.follow('books').submit('default', { title: 'No author and no pages' });
    await expectNoChange('spring.json', spring.url);

    const books = await api.follow('books', { params: { size: 100 } }).followAll('books');
    for (const book of books.slice(0, -1)) await book.submit('delete');
    await expectNoChange('spring.json', spring.url);

    await books.at(-1)!.submit('delete');
    await expectNoChange('spring.json', spring.url);
    await relway('map', spring.url, '--out', 'empty.json');
    await expectNoChange('empty.json', 'spring.json');
  });
});

describe('Zetta', () => {
  let zetta: Server;
  beforeAll(async () => {
    zetta = await startZetta();
    await relway('map', zetta.url, '--out', 'zetta.json');
  });
  afterAll(() => zetta?.close());

  test('the map has the device, and leaves its sockets alone', () => {
    const device = kindOf(JSON.parse(read('zetta.json')), 'device-led');
    expect(device.actions).toMatchObject([{ name: 'turn-on', fields: [{ name: 'action', type: 'hidden' }] }]);
    expect(device.rels).toContainEqual(expect.objectContaining({ name: 'monitor', unvisited: 'not-http' }));
    expect(read('zetta.json')).not.toMatch(/porch|hub|\d\d/);
  });

  test('a device in another state is no change', async () => {
    await createClient(zetta.url).follow('server').follow('device', { embedded: false }).submit('turn-on');
    await expectNoChange('zetta.json', zetta.url);
  });
});
