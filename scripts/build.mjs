// Compiles src/ to dist/, and removes what tsc leaves behind of a source that is gone, so that it is never packed.
import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { run } from './make.mjs';

const root = join(import.meta.dirname, '..');
const OUTPUT = /\.(?:d\.ts|js)$/;

run(root, 'tsc --noCheck');

for (const file of readdirSync(join(root, 'dist'), { recursive: true })) {
  const isOrphan = OUTPUT.test(file) && !existsSync(join(root, 'src', file.replace(OUTPUT, '.ts')));
  if (isOrphan) rmSync(join(root, 'dist', file), { force: true });
}
