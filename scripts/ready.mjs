// Lets every command work on a fresh clone: installs the packages of the root and of each folder named, then builds.
import { join } from 'node:path';
import { installPackages, run } from './make.mjs';

const root = join(import.meta.dirname, '..');

for (const folder of ['.', ...process.argv.slice(2)]) installPackages(join(root, folder));
run(root, 'npm run --silent build');
