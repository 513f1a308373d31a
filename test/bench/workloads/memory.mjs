// Long runs, stopped five times to weigh the heap and its buffers after a collection. Every reply may be cached.
import { deepStrictEqual, equal } from 'node:assert/strict';
import { startChild } from '../child.mjs';
import { CONCURRENCY, expectedTally } from '../data.mjs';
import { megabytes, printRow, verdict } from '../report.mjs';
import { startRunner } from '../rounds.mjs';

const STAGES = 5;
const FLAT = 0.25;
const MAX_RESIDENT = 150e6;

async function inStages(bench, entry) {
  const runner = await startRunner(bench, {
    ...entry,
    client: 'relway',
    caching: 'fresh',
    stage: entry.count / STAGES,
  });
  await bench.server.call('counts');
  const stages = [];
  while (stages.length < STAGES) {
    const outcome = await runner.call('once');
    stages.push({ ...outcome, ...(await bench.server.call('counts')), heap: await runner.call('heap') });
  }
  await runner.stop();
  return stages;
}

/** The first stage fills the cache. After it the heap still swings, because a full table evicts in batches. */
function printHeap(format, stages) {
  const heaps = stages.map(({ heap }) => heap);
  const target = verdict(`flat, within ${FLAT * 100}%`, heaps.at(-1) < heaps[0] * (1 + FLAT));
  printRow(`${format}, heap`, megabytes(heaps.at(-1)), heaps.map((heap) => (heap / 1e6).toFixed(1)).join(' '), target);
}

export const million = {
  title: '1,000,000 items through items()',
  async run(bench) {
    const count = 1_000_000;
    for (const format of bench.formats) {
      const stages = await inStages(bench, { task: 'stream', format, count });
      const { result, resident } = stages.at(-1);
      deepStrictEqual(result, expectedTally(count));
      printHeap(format, stages);
      const target = verdict(`under ${megabytes(MAX_RESIDENT)}`, resident < MAX_RESIDENT);
      printRow(`${format}, most resident`, megabytes(resident), '', target);
    }
  },
};

export const soak = {
  title: `100,000 reads, writes and failures, ${CONCURRENCY} at a time`,
  async run(bench) {
    const count = 100_000;
    const [format] = bench.formats;
    const stages = await inStages(bench, { task: 'soak', format, count });
    const sum = (key) => stages.reduce((total, stage) => total + stage[key], 0);
    equal(sum('requests'), count);
    printHeap(format, stages);
    const open = stages.map((stage) => stage.open);
    const target = verdict('no growth', open.at(-1) <= open[0]);
    printRow(`${format}, open sockets`, String(open.at(-1)), `${open.join(' ')}, ${sum('opened')} ever`, target);
  },
};

export const gzip = {
  title: '100,000 small gzip replies, with a combined signal for each call',
  async run(bench) {
    const count = Math.ceil((100_000 * bench.scale) / STAGES) * STAGES;
    // Small enough for the first stage to fill it.
    const maxBytes = Math.ceil(8e6 * bench.scale);
    const server = await startChild('server/files.mjs');
    const origin = await server.call('listen');
    const entry = { task: 'gzip', format: 'json', count, origin };
    const cached = await inStages(bench, { ...entry, cache: { maxBytes } });
    const uncached = await inStages(bench, { ...entry, cache: false });
    await server.stop();
    printHeap('no cache', uncached);
    printHeap('cache', cached);
    const held = Math.max(...cached.map(({ heap }, stage) => heap - uncached[stage].heap));
    const target = verdict('at most 1.5x', held <= 1.5 * maxBytes);
    printRow('held by the cache', megabytes(held), `${(held / maxBytes).toFixed(2).padStart(6)}x maxBytes`, target);
  },
};
