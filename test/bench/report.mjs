import { readFileSync } from 'node:fs';
import { availableParallelism, cpus, loadavg, machine, release, totalmem, type } from 'node:os';
import { median } from './rounds.mjs';

const FOLDERS = {
  relway: '../..',
  undici: '../../node_modules/undici',
  zod: '../../node_modules/zod',
};

function versionOf(name) {
  const file = new URL(`${FOLDERS[name] ?? `node_modules/${name}`}/package.json`, import.meta.url);
  return `${name} ${JSON.parse(readFileSync(file, 'utf8')).version}`;
}

export function printSetting(peers) {
  const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`;
  console.log(`Node ${process.versions.node}, ${[...Object.keys(FOLDERS), ...peers].map(versionOf).join(', ')}`);
  console.log(`${availableParallelism()} × ${cpus()[0]?.model}, ${memory}, ${type()} ${release()} ${machine()}`);
  console.log(`Load average at the start: ${loadavg()[0].toFixed(2)}`);
}

export const megabytes = (bytes) => `${(bytes / 1e6).toFixed(1)} MB`;

export function medianTime(times) {
  const time = median(times);
  return time < 1 ? `${(time * 1000).toFixed(1)} µs` : `${time.toFixed(time < 100 ? 2 : 0)} ms`;
}

export const verdict = (target, isMet) => `${target}: ${isMet ? 'met' : 'MISSED'}`;

export function printRow(label, figure, comparison = '', target = '') {
  console.log(`  ${label.padEnd(28)}${figure.padStart(10)}   ${comparison.padEnd(26)} ${target}`.trimEnd());
}

/** Prints a time and its ratio to the baseline, and the verdict if there is a `limit`. */
export function printRatio(label, times, { ratio, baseline, limit }) {
  const target = limit ? verdict(`at most ${limit}x`, ratio <= limit) : '';
  printRow(label, medianTime(times), `${ratio.toFixed(2).padStart(6)}x ${baseline}`, target);
}
