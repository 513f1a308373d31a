// The linter's rules for imports, tried in a project that has the same biome.json.
import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, posix } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';

const root = join(import.meta.dirname, '..');

/** Lints the files, and gives those that the rule refuses. */
function refusedBy(rule: string, files: Record<string, string>): string[] {
  const project = mkdtempSync(join(tmpdir(), 'relway-imports-'));
  onTestFinished(() => rmSync(project, { recursive: true }));
  copyFileSync(join(root, 'biome.json'), join(project, 'biome.json'));
  for (const [file, text] of Object.entries(files)) {
    mkdirSync(join(project, file, '..'), { recursive: true });
    writeFileSync(join(project, file), text);
  }
  const biome = join(root, 'node_modules/@biomejs/biome/bin/biome');
  const flags = ['--vcs-enabled=false', '--reporter=github', '--max-diagnostics=none'];
  const { stdout } = spawnSync(process.execPath, [biome, 'lint', ...flags], { cwd: project, encoding: 'utf8' });
  const errors = stdout.matchAll(new RegExp(`::error title=lint/\\w+/${rule},file=.*?(src.*?),`, 'g'));
  return [...errors].map(([, file]) => file!.replaceAll('\\', '/')).sort();
}

const BASE = ['model', 'support'];
const ENGINE = ['navigation', 'formats', 'forms', 'http', ...BASE];
const ENTRY_FOLDERS = ['survey', 'testing', 'demo', 'extra-formats'];
const FRONT_ENDS = ['cli', 'ui', 'explore'];
const FOR_FRONT_ENDS = [...FRONT_ENDS, ...ENTRY_FOLDERS.map((folder) => `${folder}/index`), 'support'];

/** What each folder may import: any file of a folder, or the one file named. */
const MAY_IMPORT: Record<string, string[]> = {
  cli: FOR_FRONT_ENDS,
  ui: FOR_FRONT_ENDS,
  explore: FOR_FRONT_ENDS,
  survey: [...ENTRY_FOLDERS, 'support'],
  testing: [...ENTRY_FOLDERS, 'support'],
  demo: [...ENTRY_FOLDERS, 'support'],
  'extra-formats': ['formats/custom', ...BASE],
  client: ['api', ...ENGINE],
  api: ENGINE,
  navigation: ENGINE,
  formats: BASE,
  forms: BASE,
  http: BASE,
  model: BASE,
  support: BASE,
};

const STATEMENTS = [
  (path: string) => `import { a } from '${path}';`,
  (path: string) => `import type { A } from '${path}';`,
  (path: string) => `export * from '${path}';`,
  (path: string) => `await import('${path}');`,
];

test('Biome refuses every import that points the wrong way, and no other', () => {
  const targets = [...Object.keys(MAY_IMPORT).flatMap((to) => [`${to}/index`, `${to}/inner/file`]), 'formats/custom'];
  const sources = [
    { folder: 'src', allowed: ['client', 'api', ...ENGINE] },
    ...Object.entries(MAY_IMPORT).flatMap(([from, others]) =>
      [`src/${from}`, `src/${from}/a/b`].map((folder) => ({ folder, allowed: [from, ...others] })),
    ),
  ];
  const imports = sources.flatMap(({ folder, allowed }, row) =>
    targets.map((target, column) => {
      const write = STATEMENTS[(row + column) % STATEMENTS.length]!;
      return {
        file: `${folder}/to-${target.replaceAll('/', '-')}.ts`,
        text: write(posix.relative(folder, `src/${target}.js`).replace(/^(?!\.)/, './')),
        isAllowed: allowed.includes(target) || allowed.includes(target.split('/')[0]!),
      };
    }),
  );

  const refused = refusedBy('noRestrictedImports', Object.fromEntries(imports.map(({ file, text }) => [file, text])));
  const forbidden = imports.filter(({ isAllowed }) => !isAllowed).map(({ file }) => file);
  expect(refused).toEqual(forbidden.sort());
});

test('Biome refuses a circle, even one of types, unless it is only Route and Resource', () => {
  const refused = refusedBy('noImportCycles', {
    'src/http/a.ts': "import type { B } from './b.js'; export type A = B[];",
    'src/http/b.ts': "import type { A } from './a.js'; export type B = { a: A };",
    'src/index.ts': "export * from './navigation/upward.js'; export const a = 1;",
    'src/navigation/upward.ts': "export { a as b } from '../index.js';",
    'src/api/route.ts': "import './resource.js';",
    'src/api/resource.ts': "import './route.js'; import './third.js';",
    'src/api/third.ts': "import './route.js';",
  });
  expect(refused).toEqual([
    'src/api/third.ts',
    'src/http/a.ts',
    'src/http/b.ts',
    'src/index.ts',
    'src/navigation/upward.ts',
  ]);
});
