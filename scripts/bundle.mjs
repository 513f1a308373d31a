// Joins the sources into a few files, because Node takes longer to find and link a module than to run it.
import { readFileSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build, transform } from 'esbuild';
import { rollup } from 'rollup';

const root = join(import.meta.dirname, '..');
const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
export const dist = join(root, 'dist');
const src = join(root, 'src');

/** The entry points of `exports`, such as `demo/index`. */
export const exported = [...JSON.stringify(manifest.exports).matchAll(/dist\/([\w/-]+)\.js"/g)].map(([, name]) => name);

const folderOf = (name) => join(root, 'node_modules', name);

function notice(name) {
  return `/* This file includes code of ${name}, under this licence:\n\n${readFileSync(join(folderOf(name), 'LICENSE'), 'utf8')}*/`;
}

const typescript = {
  name: 'typescript',
  resolveId: (id, importer) =>
    id.startsWith('.') && importer?.endsWith('.ts') ? join(dirname(importer), id.replace(/\.js$/, '.ts')) : null,
  async transform(source, id) {
    if (!id.endsWith('.ts')) return null;
    const tsconfigRaw = { compilerOptions: { verbatimModuleSyntax: true, useDefineForClassFields: true } };
    return (await transform(source, { loader: 'ts', sourcefile: id, target: 'es2023', tsconfigRaw })).code;
  },
};

/**
 * Dependencies stay imports, but for the few parts of zod that check forms. Its entry point loads a hundred modules,
 * most of them translations, which would be a third of the time that importing relway takes.
 */
const dependencies = {
  name: 'dependencies',
  resolveId(id, importer) {
    if (id.startsWith('.') || isAbsolute(id)) return null;
    const isInlined = id === 'zod/mini' && importer === join(src, 'forms/check.ts');
    return isInlined ? fileURLToPath(import.meta.resolve(id)) : { id, external: true };
  },
  banner: ({ moduleIds }) => (moduleIds.some((id) => /node_modules.zod\b/.test(id)) ? notice('zod') : ''),
};

/** Rollup keeps the names of classes, which errors and `console.log` show. Gives the files that it wrote. */
async function bundleModules() {
  const bundle = await rollup({
    input: Object.fromEntries([...exported, 'cli/main'].map((name) => [name, join(src, `${name}.ts`)])),
    plugins: [typescript, dependencies],
    treeshake: { moduleSideEffects: false },
    onwarn({ code, message }) {
      // Route and Resource need each other, and zod has comments that look like annotations.
      if (code !== 'CIRCULAR_DEPENDENCY' && code !== 'INVALID_ANNOTATION') console.warn(message);
    },
  });
  // Chunks lie as deep as the entries in cli/ and testing/, whose code looks for ../../package.json.
  const chunkFileNames = ({ exports }) => `chunks/${exports.includes('Client') ? 'client' : '[name]'}-[hash].js`;
  const { output } = await bundle.write({ dir: dist, chunkFileNames, minifyInternalExports: false });
  // The command's entry is replaced below, so nothing may import it.
  if (output.some(({ imports }) => imports.includes('cli/main.js'))) throw new Error('A chunk imports cli/main.js.');
  return output.map(({ fileName }) => join(dist, fileName));
}

/** One CommonJS file with commander in it, so that `--help` starts no ES module loader and looks up no package. */
async function bundleCommand(entry) {
  const outfile = join(root, manifest.bin.relway);
  await build({
    entryPoints: [entry],
    outfile,
    bundle: true,
    platform: 'node',
    external: ['../chunks/*'],
    define: { 'import.meta.dirname': '__dirname' },
    banner: { js: notice('commander') },
    logLevel: 'warning',
  });
  return outfile;
}

/** Gives the files that make up the package. */
export async function bundleAll() {
  const entry = join(dist, 'cli/main.js');
  const library = (await bundleModules()).filter((file) => file !== entry);
  return [...library, await bundleCommand(entry)];
}
