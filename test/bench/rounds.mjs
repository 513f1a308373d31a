import { equal, ok } from 'node:assert/strict';
import { startChild } from './child.mjs';
import { CONCURRENCY } from './data.mjs';

export function median(numbers) {
  const sorted = numbers.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}

/** Compares the times of the same round, so that a slow moment of the machine cancels out. */
export const medianRatio = (times, baseline) => median(times.map((time, round) => time / baseline[round]));

/** Gives each measurement's list of times. They take turns, and each round has a different one go first. */
export async function interleave(measurements, rounds) {
  const times = measurements.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (let turn = 0; turn < measurements.length; turn++) {
      const index = (round + turn) % measurements.length;
      times[index].push(await measurements[index]());
    }
  }
  return times;
}

/** Starts a client on a task of its file in clients/. */
export async function startRunner(bench, { format, caching = 'uncached', ...entry }) {
  const isProfiled = bench.profile && entry.client === 'relway';
  const name = [entry.task, format, caching, entry.count].filter(Boolean).join('-');
  const profiling = ['--cpu-prof', `--cpu-prof-dir=${bench.profile}`, `--cpu-prof-name=${name}.cpuprofile`];
  const runner = await startChild('runner.mjs', ['--expose-gc', ...(isProfiled ? profiling : [])]);
  await runner.call('load', { ...entry, format, caching, base: `${bench.origin}/${format}/${caching}/` });
  return runner;
}

async function takeTurn(bench, runner, { client, task, expected, requests }, { turn, clock }) {
  await bench.server.call('counts');
  const { operations, [clock]: time } = await runner.call('repeat', turn, expected);
  const seen = await bench.server.call('counts');
  equal(seen.requests, operations * requests, `${client} made ${seen.requests} requests in ${operations} × ${task}`);
  ok(seen.mostWaiting <= CONCURRENCY, `${client} had ${seen.mostWaiting} requests in flight`);
  return time;
}

/**
 * Times the entries against each other, in milliseconds for one operation. An entry names a `client`, its `task`, the
 * `expected` result and the `requests` that the server must see for it. `clock` is `time` or `cpuTime`.
 */
export async function race(bench, entries, { rounds = 61, warmUp = 4000, turn = 30, clock = 'time' } = {}) {
  const runners = [];
  for (const entry of entries) {
    const runner = await startRunner(bench, entry);
    if (warmUp) await runner.call('repeat', warmUp, entry.expected);
    runners.push(runner);
  }
  const turns = runners.map((runner, index) => () => takeTurn(bench, runner, entries[index], { turn, clock }));
  const times = await interleave(turns, bench.rounds ?? rounds);
  await Promise.all(runners.map((runner) => runner.stop()));
  return times;
}
