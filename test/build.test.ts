// What the build in dist/ must be like. The other tests run on the sources.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';

const root = join(import.meta.dirname, '..');
const dist = join(root, 'dist');

function runModule(program: string, ...flags: string[]): string {
  const args = [...flags, '--input-type=module', '--eval', program];
  return execFileSync(process.execPath, args, { cwd: root, encoding: 'utf8' });
}

/** The sources in a built file, by its map, as paths from the root. */
function sourcesOf(file: string): string[] {
  const { sources } = JSON.parse(readFileSync(`${file}.map`, 'utf8'));
  return sources.map((source: string) => relative(root, resolve(file, '..', source)).replaceAll('\\', '/'));
}

/** The sources and the packages that importing a built file loads at once. */
function loadedBy(entry: string): { sources: string[]; packages: string[] } {
  const options = { bundle: true, packages: 'external', format: 'esm', metafile: true, write: false } as const;
  const { inputs } = buildSync({ ...options, logLevel: 'error', absWorkingDir: root, entryPoints: [entry] }).metafile;
  const [files, packages] = [new Set([entry]), new Set<string>()];
  for (const file of files) {
    for (const { path, kind, external } of inputs[file]!.imports) {
      if (kind === 'import-statement' && !path.startsWith('node:')) (external ? packages : files).add(path);
    }
  }
  return { sources: [...files].flatMap((file) => sourcesOf(join(root, file))), packages: [...packages].sort() };
}

test("`import 'relway'` loads the library alone", () => {
  const { sources, packages } = loadedBy('dist/index.js');
  expect(sources).toContain('src/api/route.ts');
  expect(sources.filter((file) => /^src\/(cli|ui|explore|survey|testing|demo|extra-formats)\//.test(file))).toEqual([]);
  expect(packages).toEqual(['undici/index.js', 'uri-template/dist/grammar.js', 'zod/mini']);
});

// Under tsx, a CommonJS program gets a second copy of each class from an `import()` of the library's own code.
test('the library loads none of its own code on demand', () => {
  const options = { bundle: true, packages: 'external', format: 'esm', metafile: true, write: false } as const;
  const { inputs } = buildSync({ ...options, absWorkingDir: root, entryPoints: ['src/index.ts'] }).metafile;
  const onDemand = Object.values(inputs).flatMap(({ imports }) =>
    imports.filter(({ kind }) => kind === 'dynamic-import'),
  );
  expect(onDemand.map(({ path }) => path)).toEqual(['tough-cookie']);
});

test('`relway --help` loads nothing of the library', () => {
  const { sources, packages } = loadedBy('dist/cli/main.js');
  expect(sources.filter((file) => !file.startsWith('src/cli/'))).toEqual([]);
  expect(packages).toEqual(['commander']);
});

test('the ES modules hold each source once, and no code of a dependency', () => {
  const files = readdirSync(dist, { recursive: true, encoding: 'utf8' });
  const modules = files.filter((file) => file.endsWith('.js') && !/^(cjs|ui)\b/.test(file));
  const sources = modules.flatMap((file) => sourcesOf(join(dist, file)));
  expect(sources).toContain('src/model/errors.ts');
  expect(sources.filter((file, index) => !file.startsWith('src/') || sources.indexOf(file) !== index)).toEqual([]);
});

test('every exported class and function keeps its name', () => {
  const output = runModule(`
    const modules = await Promise.all(['', '/formats', '/demo', '/survey', '/testing'].map((path) => import('relway' + path)));
    const client = modules[0].createClient('http://127.0.0.1/');
    const named = [...modules.flatMap(Object.entries), ['Client', client.constructor]];
    console.log(JSON.stringify(named.filter(([, value]) => typeof value === 'function').map(([key, { name }]) => [key, name])));`);
  const names: [string, string][] = JSON.parse(output);
  expect(names).toContainEqual(['Resource', 'Resource']);
  expect(names.filter(([exported, name]) => exported !== name)).toEqual([]);
});

test('a stack trace and "go to definition" lead to the sources', () => {
  const program = `import { createClient } from 'relway';
    try { createClient('http://127.0.0.1/', { timeout: 'soon' }) } catch (error) { console.log(error.stack) }`;
  expect(runModule(program, '--enable-source-maps')).toMatch(/src.client.options\.ts:\d+/);
  for (const types of ['api/route.d.ts', 'cjs/api/route.d.ts'])
    expect(sourcesOf(join(dist, types))).toEqual(['src/api/route.ts']);
});
