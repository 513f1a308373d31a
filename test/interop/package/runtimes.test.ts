// Each row of docs/reference/runtimes.md, from the packed package.
import { cpSync, readdirSync, readFileSync, renameSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { json, serve } from '../../support/server.js';
import { startLibrary } from './library.js';
import { bunBinary, denoBinary, hasRuntimes, installed, nodeBinary } from './runtimes/binaries.mjs';
import { createScratch, root, run, writeJson } from './scratch.js';

const scratch = createScratch();
const project = scratch.folder('project');

beforeAll(async () => {
  await run(root, 'npm', 'pack', '--ignore-scripts', '--pack-destination', project);
  const [tarball] = readdirSync(project);
  writeJson(join(project, 'package.json'), { private: true });
  await run(project, 'npm', 'install', '--prefer-offline', `./${tarball}`);
  cpSync(join(import.meta.dirname, 'consumer'), project, { recursive: true });
  // Jest's default pattern takes `.js` alone. The file has another name here, so that other tools read it as CommonJS.
  renameSync(join(project, 'jest.spec.cjs'), join(project, 'jest.spec.js'));
  symlinkSync(join(root, 'node_modules/.bin/esbuild'), join(project, 'node_modules/.bin/esbuild'));
}, 300_000);
afterAll(scratch.remove);

test.runIf(hasRuntimes).each([
  ['Node 20.18.1', [nodeBinary(20)]],
  ['Node 24', [nodeBinary(24)]],
  ['Bun', [bunBinary]],
  ['Deno', [denoBinary, 'run', '--allow-net', '--allow-env']],
])('the main job runs on %s', async (_, [binary, ...flags]) => {
  const { url, expectJobDone } = await startLibrary();
  expectJobDone(await run(project, binary!, ...flags, 'job.mjs', url));
});

test.each([
  ['esm', 'app.mjs'],
  ['cjs', 'app.cjs'],
])("the page's esbuild command makes a bundle in %s that needs no node_modules", async (format, file) => {
  const page = readFileSync(join(root, 'docs/reference/runtimes.md'), 'utf8').replaceAll('\\\n', '');
  const command = page.split('\n').find((line) => line.startsWith('npx esbuild') && line.includes(`=${format}`));
  await run(project, 'sh', '-c', command!.replace('main.js', 'job.mjs'));
  const elsewhere = scratch.folder(format);
  renameSync(join(project, file), join(elsewhere, file));
  const { url, expectJobDone } = await startLibrary();
  expectJobDone(await run(elsewhere, 'node', file, url));
});

test('Jest 29 loads every entry point and runs the main job, with no configuration', async () => {
  const { url, expectJobDone } = await startLibrary();
  await run(project, 'env', `API=${url}`, 'node', installed('jest/bin/jest.js'));
  expectJobDone(readFileSync(join(project, 'result.json'), 'utf8'));
});

// nock 15 calls functions that Node 20 lacks.
test.runIf(hasRuntimes).each([
  [14, 'nock-14/index.js', nodeBinary(20)],
  [15, 'nock/dist/index.js', nodeBinary(24)],
])('nock %i answers its mocks, and disableNetConnect() stops the rest', async (_, nock, node) => {
  const real = () => serve({ '*': json({ isReal: true }) });
  const [mocked, unmocked] = [await real(), await real()];
  const output = await run(project, node, 'nock.mjs', pathToFileURL(installed(nock)).href, mocked.url, unmocked.url);
  expect(JSON.parse(output)).toEqual({
    data: { id: 7 },
    isDone: true,
    blocked: expect.stringContaining('Disallowed net connect'),
  });
  expect([...mocked.log(), ...unmocked.log()]).toEqual([]);
});
