// Builds dist/: esbuild writes the code, and tsc the types. The maps of both lead to src/, which is in the package too.
import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';

process.chdir(join(import.meta.dirname, '..'));

/** Each file in dist/ that package.json exports, with its source. */
const LIBRARY = {
  index: 'src/index.ts',
  browser: 'src/browser.ts',
  'formats/index': 'src/extra-formats/index.ts',
  'demo/index': 'src/demo/index.ts',
  'survey/index': 'src/survey/index.ts',
  'testing/index': 'src/testing/index.ts',
};

const COMMON = { platform: 'node', target: 'es2023', sourcemap: true, sourcesContent: false, logLevel: 'warning' };

/**
 * The ES modules. They are bundled because Node takes longer to find and link 200 files than to run them. The entry
 * points share chunks, so each class exists once, and every dependency stays an import.
 */
async function buildModules() {
  const { metafile } = await build({
    ...COMMON,
    entryPoints: { ...LIBRARY, 'cli/main': 'src/cli/main.ts' },
    outdir: 'dist',
    // Two folders below package.json, like the sources that look for files from `import.meta.dirname`.
    chunkNames: 'chunks/[name]-[hash]',
    format: 'esm',
    bundle: true,
    splitting: true,
    packages: 'external',
    metafile: true,
  });
  for (const file of Object.keys(metafile.outputs)) if (file.endsWith('.js')) restoreClassNames(file);
  writeFileSync('dist/cli/main.cjs', "#!/usr/bin/env node\nimport('./main.js');\n", { mode: 0o755 });
}

/**
 * esbuild renames a class that refers to itself, so `console.log` would show `_Route`. Its `keepNames` option would slow
 * every closure and keep unused code in a user's bundle. A space replaces the underscore, so the source map stays right.
 */
function restoreClassNames(file) {
  const code = readFileSync(file, 'utf8');
  const names = [...code.matchAll(/^var (\w+) = class _\1\b/gm)].map(([, name]) => name);
  if (names.length) writeFileSync(file, code.replace(new RegExp(`\\b_(${names.join('|')})\\b`, 'g'), ' $1'));
}

/** The library as CommonJS, file by file, for loaders that cannot `require` an ES module, such as Jest's. */
async function buildCommonJs() {
  const options = { ...COMMON, outdir: 'dist/cjs', outbase: 'src', format: 'cjs' };
  const entryPoints = Object.values(LIBRARY);
  const { metafile } = await build({
    ...options,
    entryPoints,
    format: 'esm',
    bundle: true,
    packages: 'external',
    metafile: true,
    write: false,
  });
  await build({
    ...options,
    entryPoints: Object.keys(metafile.inputs),
    supported: { 'dynamic-import': false },
    define: { 'import.meta.url': '__filename' },
  });
  writeFileSync('dist/cjs/package.json', '{ "type": "commonjs" }\n');
}

/** TypeScript takes a declaration's module format from the nearest package.json, so the CommonJS files need a copy. */
function buildTypes() {
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '--project', 'tsconfig.build.json'], {
    stdio: ['ignore', 2, 2],
  });
  for (const file of readdirSync('dist', { recursive: true }).filter((name) => name.endsWith('.d.ts'))) {
    cpSync(`dist/${file}`, `dist/cjs/${file}`);
    const map = JSON.parse(readFileSync(`dist/${file}.map`, 'utf8'));
    const sources = map.sources.map((source) => `../${source}`);
    writeFileSync(`dist/cjs/${file}.map`, JSON.stringify({ ...map, sources }));
  }
}

/** The web explorer's page. It ships bundled, so users need neither Preact nor esbuild. */
async function buildPage() {
  const licence = readFileSync('node_modules/preact/LICENSE', 'utf8');
  await build({
    entryPoints: ['index.html', 'icon.svg', 'main.tsx', 'main.css'].map((name) => `src/ui/page/${name}`),
    outdir: 'dist/ui/page',
    loader: { '.html': 'copy', '.svg': 'copy' },
    format: 'esm',
    bundle: true,
    minify: true,
    target: ['chrome123', 'firefox120', 'safari17.5'],
    banner: { js: `/* This file includes Preact, under this licence:\n\n${licence}*/` },
    logLevel: 'warning',
  });
}

rmSync('dist', { recursive: true, force: true });
await buildModules();
await buildCommonJs();
await buildPage();
buildTypes();
// Written last, so that ready.mjs repeats a build that was cut short.
writeFileSync('dist/.built', '');
