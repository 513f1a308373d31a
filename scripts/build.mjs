// Builds dist/: tsc writes the types and one module for each source, and Rollup joins the modules into a few files,
// because Node takes longer to find and link a module than to run it.
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { isAbsolute, join, relative } from 'node:path';
import { rollup } from 'rollup';
import { run } from './make.mjs';

const root = join(import.meta.dirname, '..');
const dist = join(root, 'dist');
const modules = join(dist, '.modules');

/** The names of the files that package.json points to, such as `cli/main`. */
function entryNames() {
  const { exports, bin } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  return [...JSON.stringify([exports, bin]).matchAll(/dist\/([\w/]+)\.js"/g)].map(([, name]) => name);
}

async function bundle() {
  const build = await rollup({
    input: Object.fromEntries(entryNames().map((name) => [name, join(modules, `${name}.js`)])),
    external: (id) => !id.startsWith('.') && !isAbsolute(id),
    treeshake: { moduleSideEffects: false },
    onwarn({ code, message }) {
      // A Route gives Resources and a Resource gives Routes, so their modules need each other.
      if (code !== 'CIRCULAR_DEPENDENCY') console.warn(message);
    },
  });
  // Chunks lie as deep as the entries in cli/ and testing/, whose code looks for ../../package.json.
  const chunkFileNames = ({ exports }) => `chunks/${exports.includes('Client') ? 'client' : '[name]'}-[hash].js`;
  const { output } = await build.write({ dir: dist, chunkFileNames, minifyInternalExports: false });
  return output.map(({ fileName }) => join(dist, fileName));
}

/** What an earlier build left behind must never be packed. */
function removeStale(written) {
  for (const file of readdirSync(dist, { recursive: true }).map((name) => join(dist, name))) {
    const isStale = file.endsWith('.d.ts')
      ? !existsSync(join(root, 'src', relative(dist, file).replace(/\.d\.ts$/, '.ts')))
      : file.endsWith('.js') && !file.startsWith(modules) && !written.includes(file);
    if (isStale) rmSync(file, { force: true });
  }
}

run(root, 'tsc --noCheck');
removeStale(await bundle());
writeFileSync(join(dist, '.built'), '');
