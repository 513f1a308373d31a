// Runs the tests of `npm test` on Node 24, which is also the `node` of each process that they start.
import { spawnSync } from 'node:child_process';
import { delimiter, dirname } from 'node:path';
import { hasRuntimes, nodeBinary } from './binaries.mjs';

if (!hasRuntimes) {
  console.error('This command is for Linux on x64. Elsewhere, install Node 24 and run `npm test`.');
  process.exit(1);
}

const node = nodeBinary(24);
const { status, error } = spawnSync(node, ['node_modules/vitest/vitest.mjs', 'run', ...process.argv.slice(2)], {
  env: { ...process.env, PATH: dirname(node) + delimiter + process.env.PATH },
  stdio: 'inherit',
});
if (error) throw error;
process.exitCode = status ?? 1;
