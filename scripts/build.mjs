// Builds dist/: the types, and the bundled code. What an earlier build left behind goes, so that it is never packed.
import { existsSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { bundleAll, dist, modules } from './bundle.mjs';
import { run } from './make.mjs';

const root = join(import.meta.dirname, '..');

run(root, 'tsc --noCheck');
const written = await bundleAll();

for (const file of readdirSync(dist, { recursive: true }).map((name) => join(dist, name))) {
  const isStale = file.endsWith('.d.ts')
    ? !existsSync(join(root, 'src', relative(dist, file).replace(/\.d\.ts$/, '.ts')))
    : /\.c?js$/.test(file) && !file.startsWith(modules) && !written.includes(file);
  if (isStale) rmSync(file, { force: true });
}
writeFileSync(join(dist, '.built'), '');
