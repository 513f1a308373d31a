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
