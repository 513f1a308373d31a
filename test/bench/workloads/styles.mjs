import { expectedTally } from '../data.mjs';
import { medianTime, printRatio } from '../report.mjs';
import { medianRatio, race } from '../rounds.mjs';
import { STYLES } from '../styles.mjs';

const COUNT = 10_000;

export const styles = {
  title: "one document of 10,000 items in each other link style, reading each one's data with items()",
  async run(bench) {
    for (const [format, { limit = 1.5 }] of Object.entries(STYLES)) {
      const work = { client: 'styles', format, count: COUNT, expected: expectedTally(COUNT), requests: 1 };
      const entries = ['byHand', 'items'].map((task) => ({ ...work, task }));
      const [floor, relway] = await race(bench, entries, { rounds: 11, warmUp: 700, turn: 150 });
      printRatio(format, relway, { ratio: medianRatio(relway, floor), baseline: `floor, ${medianTime(floor)}`, limit });
    }
  },
};
