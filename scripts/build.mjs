// Builds dist/: the types, and the bundled code. What an earlier build left behind goes, so that it is never packed.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { bundleAll, dist } from './bundle.mjs';

const root = join(import.meta.dirname, '..');

const compiler = fileURLToPath(import.meta.resolve('typescript/bin/tsc'));
const tsc = spawn(process.execPath, [compiler, '--noCheck', '--emitDeclarationOnly'], {
  cwd: root,
  stdio: ['ignore', 2, 2],
});
const [[status], written] = await Promise.all([once(tsc, 'exit'), bundleAll()]);
if (status !== 0) process.exit(1);

for (const file of readdirSync(dist, { recursive: true }).map((name) => join(dist, name))) {
  const isStale = file.endsWith('.d.ts')
    ? !existsSync(join(root, 'src', relative(dist, file).replace(/\.d\.ts$/, '.ts')))
    : /\.c?js$/.test(file) && !written.includes(file);
  if (isStale) rmSync(file, { force: true });
}
writeFileSync(join(dist, '.built'), '');
