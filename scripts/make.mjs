// Does a setup step only when its product is missing or older than its sources.
import { execSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { join } from 'node:path';

const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** Progress goes to stderr, so that stdout holds the output of the command that the user asked for. */
function run(folder, command, needs) {
  try {
    execSync(command, { cwd: folder, stdio: ['ignore', 2, 2] });
  } catch {
    console.error(`\`${command}\` failed in ${folder}.${needs ? ` It needs ${needs}.` : ''}`);
    process.exit(1);
  }
}

export function make(folder, { product, sources, command, needs }) {
  const made = modified(join(folder, product));
  if (sources.some((source) => modified(join(folder, source)) > made)) run(folder, command, needs);
}

export function installPackages(folder) {
  make(folder, {
    product: 'node_modules/.package-lock.json',
    sources: ['package-lock.json'],
    command: 'npm ci --include=dev --ignore-scripts',
    needs: 'the network',
  });
}
