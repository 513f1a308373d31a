import { expectedTally } from '../data.mjs';
import { medianTime, printRatio } from '../report.mjs';
import { medianRatio, race } from '../rounds.mjs';

const TASKS = [
  { task: 'embedded', expect: expectedTally, requests: 1 },
  { task: 'links', expect: (count) => count, requests: 1 },
  { task: 'fields', expect: (count) => count, requests: 2 },
];

export const scaling = {
  title: '10,000 embedded items, links or fields against 1,000',
  async run(bench) {
    for (const format of bench.formats) {
      for (const { expect, ...work } of TASKS) {
        const entry = (count) => ({ ...work, client: 'relway', format, count, expected: expect(count) });
        const [small, large] = await race(bench, [entry(1000), entry(10_000)], { rounds: 7, warmUp: 400, turn: 100 });
        const ratio = medianRatio(large, small);
        printRatio(`${format}, ${work.task}`, large, { ratio, baseline: medianTime(small), limit: 12 });
      }
    }
  },
};

const TOOLS = [
  { task: 'replay', size: 2000 },
  { task: 'diff', size: 3000 },
];

export const tools = {
  title: 'replaying 2,000 answers for one URL, and a diff of 3,000 rels, against a tenth of each',
  async run(bench) {
    for (const { task, size } of TOOLS) {
      const entry = (count) => ({ client: 'tools', task, count, expected: count, requests: 0 });
      const tenth = Math.ceil((size / 10) * bench.scale);
      const [small, large] = await race(bench, [entry(tenth), entry(tenth * 10)], {
        rounds: 7,
        warmUp: 1000,
        turn: 200,
      });
      printRatio(task, large, { ratio: medianRatio(large, small), baseline: medianTime(small), limit: 12 });
    }
  },
};
