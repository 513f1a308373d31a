// Lets every command work on a fresh clone: installs the packages of the root and of each folder named, then builds.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { installPackages, make } from './make.mjs';

const root = join(import.meta.dirname, '..');

for (const folder of ['.', ...process.argv.slice(2)]) installPackages(join(root, folder));

const code = readdirSync(join(root, 'src'), { recursive: true }).map((name) => join('src', name));
make(root, {
  product: 'dist/.built',
  sources: ['src', ...code, 'package.json', 'tsconfig.json', 'scripts/build.mjs', 'scripts/bundle.mjs'],
  command: 'npm run --silent build',
});
