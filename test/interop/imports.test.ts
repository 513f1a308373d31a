// The linter's rules for the direction of imports, tried on every pair of places.
import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, posix } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';

const root = join(import.meta.dirname, '../..');

const LIBRARY = ['navigation', 'forms', 'formats', 'http', 'model'];
const MAY_IMPORT: Record<string, string[]> = {
  cli: ['survey', 'testing', 'demo', 'index', 'model'],
  survey: ['testing', 'index', 'model'],
  testing: ['index', 'model'],
  demo: ['index', 'model'],
  client: ['index', ...LIBRARY],
  navigation: LIBRARY,
  forms: ['model'],
  formats: ['model'],
  http: ['model'],
  model: [],
};
const FILES = ['index', 'client'];

const STATEMENTS = [
  (path: string) => `import { a } from '${path}';`,
  (path: string) => `import type { A } from '${path}';`,
  (path: string) => `export * from '${path}';`,
  (path: string) => `await import('${path}');`,
];

const foldersOf = (place: string) => (FILES.includes(place) ? ['src'] : [`src/${place}`, `src/${place}/inner`]);
const fileOf = (place: string) => (FILES.includes(place) ? `src/${place}.js` : `src/${place}/index.js`);

const imports = Object.entries(MAY_IMPORT).flatMap(([from, allowed]) =>
  foldersOf(from).flatMap((folder) =>
    ['index', ...Object.keys(MAY_IMPORT)].flatMap((to) =>
      STATEMENTS.map((write, index) => ({
        file: `${folder}/to-${to}-${index}.ts`,
        text: write(posix.relative(folder, fileOf(to)).replace(/^(?!\.)/, './')),
        isAllowed: to === from || allowed.includes(to),
      })),
    ),
  ),
);

test('Biome refuses every import that points the wrong way, and no other', () => {
  const project = mkdtempSync(join(tmpdir(), 'relway-imports-'));
  onTestFinished(() => rmSync(project, { recursive: true }));
  copyFileSync(join(root, 'biome.json'), join(project, 'biome.json'));
  for (const { file, text } of imports) {
    mkdirSync(join(project, file, '..'), { recursive: true });
    writeFileSync(join(project, file), text);
  }

  const biome = join(root, 'node_modules/@biomejs/biome/bin/biome');
  const flags = ['--vcs-enabled=false', '--reporter=github', '--max-diagnostics=none'];
  const { status, stdout } = spawnSync(process.execPath, [biome, 'lint', ...flags], { cwd: project, encoding: 'utf8' });

  const refused = [...stdout.matchAll(/::error title=lint\/style\/noRestrictedImports,file=.*?(src.*?),/g)];
  const forbidden = imports.filter(({ isAllowed }) => !isAllowed).map(({ file }) => file);
  expect(refused.map(([, file]) => file!.replaceAll('\\', '/')).sort()).toEqual(forbidden.sort());
  expect(status).toBe(1);
});
