// Each measurement is a new process.
import { match } from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { medianTime, printRatio, printRow } from '../report.mjs';
import { interleave, medianRatio } from '../rounds.mjs';

const root = join(import.meta.dirname, '../../..');
// A setting such as NODE_EXTRA_CA_CERTS slows every start, which would flatter a ratio.
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('NODE_')));
const node = (...args) => execFileSync(process.execPath, args, { cwd: root, env, encoding: 'utf8' });

/** The time of the imports alone, without Node's own start. */
function importTime(...names) {
  const imports = names.map((name) => `import('${name}')`);
  const program = `const start = performance.now(); await Promise.all([${imports}]); console.log(performance.now() - start)`;
  return Number(node('--input-type=module', '--eval', program));
}

function runTime(args, expected) {
  const start = performance.now();
  const output = node(...args);
  const time = performance.now() - start;
  match(output, expected);
  return time;
}

export const imports = {
  title: "import 'relway'",
  async run(bench) {
    const lists = [['undici', 'zod'], ['undici', 'zod/mini'], ['relway']];
    const measurements = lists.map((names) => () => importTime(...names));
    const [full, mini, relway] = await interleave(measurements, bench.rounds ?? 21);
    printRow('undici and zod', medianTime(full));
    printRow('undici and zod/mini', medianTime(mini));
    printRatio('relway', relway, { ratio: medianRatio(relway, full), baseline: 'undici and zod', limit: 1.3 });
  },
};

export const help = {
  title: 'relway --help',
  async run(bench) {
    const { bin } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
    const measurements = [() => runTime(['-e', '0'], /^$/), () => runTime([bin.relway, '--help'], /Usage: relway/)];
    const [bare, relway] = await interleave(measurements, bench.rounds ?? 41);
    printRow('node -e 0', medianTime(bare));
    printRatio('relway --help', relway, { ratio: medianRatio(relway, bare), baseline: 'node -e 0', limit: 3 });
  },
};
