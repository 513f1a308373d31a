import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { hasRuntimes, nodeBinary } from './runtimes/binaries.mjs';
import { commitCopy, createScratch, root, run, writeJson } from './scratch.js';

const scratch = createScratch();
const repository = scratch.folder('repository');
const { version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const WALKED = { question: 'Tabs?', failure: 'LINK_NOT_FOUND', faults: ['form.question'], isMapped: true };

const tsc = (cwd: string, ...args: string[]) =>
  run(cwd, 'node', join(root, 'node_modules/typescript/bin/tsc'), ...args);

async function pack(): Promise<string> {
  symlinkSync(join(root, 'node_modules'), join(repository, 'node_modules'));
  mkdirSync(join(repository, 'dist'), { recursive: true });
  for (const name of ['stale.js', 'stale.d.ts']) writeFileSync(join(repository, 'dist', name), 'export {};');
  const destination = scratch.folder('packed');
  await run(repository, 'npm', 'pack', '--pack-destination', destination);
  return join(destination, `relway-${version}.tgz`);
}

beforeAll(() => commitCopy(repository));
afterAll(scratch.remove);

describe.each([
  ['tarball', pack],
  ['git URL', async () => `git+${pathToFileURL(repository)}`],
])('installed from a %s in an empty folder', { timeout: 180_000 }, (name, locate) => {
  const project = scratch.folder(name);

  beforeAll(async () => {
    writeJson(join(project, 'package.json'), { private: true, type: 'module' });
    await run(project, 'npm', 'install', '--prefer-offline', await locate());
    cpSync(join(import.meta.dirname, 'consumer'), project, { recursive: true });
    // Checked below; this only makes the programs that the other tests run.
    await tsc(project, '--noCheck', '--module', 'nodenext', 'node.mts', 'commonjs.cts');
  }, 300_000);

  test("holds the build, its sources and the explorer's page, and nothing stale", () => {
    const installed = join(project, 'node_modules/relway');
    expect(readdirSync(installed).sort()).toEqual([
      'CHANGELOG.md',
      'LICENSE',
      'README.md',
      'dist',
      'package.json',
      'src',
    ]);
    const built = readdirSync(join(installed, 'dist'), { recursive: true, encoding: 'utf8' });
    expect(built).toEqual(
      expect.arrayContaining([
        'index.js',
        'index.js.map',
        'index.d.ts',
        'index.d.ts.map',
        'ui/page/index.html',
        'ui/page/main.js',
      ]),
    );
    expect(built.filter((file) => /^\.|stale|^cli\/.*\.d\.ts$/.test(file))).toEqual([]);
  });

  test('every entry point imports and works', async () => {
    expect(JSON.parse(await run(project, 'node', 'node.mjs'))).toEqual(WALKED);
  });

  test('`relway demo` runs', async () => {
    expect(await run(project, 'npx', '--no', '--', 'relway', '--version')).toContain(version);
    expect(await run(project, 'npx', '--no', '--', 'relway', 'demo')).toMatch(/vote/i);
  });

  test('type-checks in a Node project, libraries included', async () => {
    const types = { types: ['node'], typeRoots: [join(root, 'node_modules/@types')], lib: ['ES2022'] };
    const strictness = { strict: true, exactOptionalPropertyTypes: true, skipLibCheck: false };
    const compilerOptions = { module: 'NodeNext', noEmit: true, ...types, ...strictness };
    writeJson(join(project, 'tsconfig.json'), { compilerOptions, files: ['node.mts', 'commonjs.cts'] });
    expect(await tsc(project)).toBe('');
    // Under this older setting, CommonJS may not import the types of an ES module.
    expect(await tsc(project, '--module', 'node16')).toBe('');
  });

  test("type-checks in a browser project, without Node's types", async () => {
    cpSync(join(root, 'examples/browser'), join(project, 'browser'), { recursive: true });
    const files = await tsc(project, '--project', 'browser', '--listFiles');
    expect(files).toContain('relway/dist/browser.d.ts');
    expect(files).not.toMatch(/@types\/node|undici/);
  });

  test.runIf(hasRuntimes).each([20, 24])('`require` loads every entry point on Node %i', async (major) => {
    const names = 'createClient,startDemo,html,mapApi,openRecording\n';
    expect(await run(project, nodeBinary(major), 'commonjs.cjs')).toBe(names);
  });

  test.runIf(hasRuntimes)('works on the oldest Node that it supports', async () => {
    expect(JSON.parse(await run(project, nodeBinary(20), 'node.mjs'))).toEqual(WALKED);
    expect(await run(project, nodeBinary(20), 'node_modules/.bin/relway', 'demo')).toMatch(/vote/i);
  });
});
