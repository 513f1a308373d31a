// Lets every command work on a fresh clone: installs the packages of the root and of each folder named, then builds.
import { execSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

const root = join(import.meta.dirname, '..');
const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** Runs `command` in `folder` if `product` is missing or older than one of `sources`, which are files or folders. */
export function runIfOutdated(folder, { product, sources, command, needs }) {
  const inside = (path) => (statSync(path).isDirectory() ? readdirSync(path, { recursive: true }) : []);
  const paths = sources.map((name) => join(folder, name));
  const files = paths.flatMap((path) => [path, ...inside(path).map((name) => join(path, name))]);
  if (Math.max(...files.map(modified)) <= modified(join(folder, product))) return;
  try {
    // Progress goes to stderr, so that stdout holds only the output of the command that the user asked for.
    execSync(command, { cwd: folder, stdio: ['ignore', 2, 2] });
  } catch {
    console.error(`\`${command}\` failed in ${folder}.${needs ? ` It needs ${needs}.` : ''}`);
    process.exit(1);
  }
}

for (const folder of ['.', ...process.argv.slice(2)]) {
  runIfOutdated(join(root, folder), {
    product: 'node_modules/.package-lock.json',
    sources: ['package-lock.json'],
    command: 'npm ci --include=dev --ignore-scripts',
    needs: 'the network',
  });
}
runIfOutdated(root, {
  product: 'dist/.built',
  sources: ['src', 'package.json', 'tsconfig.json', 'tsconfig.build.json', 'scripts/build.mjs'],
  command: 'npm run --silent build',
});
