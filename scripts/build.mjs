// Builds dist/: the bundled code and its types. All else in it goes, so that the package holds only what users need.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { bundleAll, dist, exported } from './bundle.mjs';

async function declareAll() {
  const compiler = fileURLToPath(import.meta.resolve('typescript/bin/tsc'));
  const tsc = spawn(process.execPath, [compiler, '--noCheck', '--emitDeclarationOnly'], {
    cwd: dirname(dist),
    stdio: ['ignore', 2, 2],
  });
  const [status] = await once(tsc, 'exit');
  if (status !== 0) process.exit(1);

  const reached = new Set(exported.map((name) => join(dist, `${name}.d.ts`)));
  for (const file of reached) {
    for (const [, path] of readFileSync(file, 'utf8').matchAll(/(?:from |import\(?\s?)['"](\.[^'"]+)\.js['"]/g)) {
      reached.add(join(dirname(file), `${path}.d.ts`));
    }
  }
  return [...reached];
}

const needed = (await Promise.all([declareAll(), bundleAll()])).flat();

for (const entry of readdirSync(dist, { recursive: true, withFileTypes: true })) {
  const file = join(entry.parentPath, entry.name);
  if (entry.isFile() && !needed.includes(file)) rmSync(file, { force: true });
}
writeFileSync(join(dist, '.built'), '');
