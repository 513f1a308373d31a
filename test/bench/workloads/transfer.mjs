import { equal } from 'node:assert/strict';
import { mkdtemp, rm, truncate, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startChild } from '../child.mjs';
import { medianTime, megabytes, printRatio, printRow, verdict } from '../report.mjs';
import { interleave, medianRatio } from '../rounds.mjs';

const MAX_RESIDENT = 150e6;
const MAX_RATIO = 1.2;

/** The first of the ways is the floor. */
async function compare(bench, ways, { url, file, size }) {
  const measurements = ways.map((way) => async () => {
    const client = await startChild('clients/transfer.mjs');
    const result = await client.call('transfer', way, url, file);
    await client.stop();
    equal(result.size, size);
    return result;
  });
  const results = await interleave(measurements, bench.rounds ?? 3);
  const [floor, ...others] = results.map((rounds) => rounds.map(({ time }) => time));
  const peaks = results.map((rounds) => Math.max(...rounds.map(({ resident }) => resident)));
  printRow(ways[0], medianTime(floor), `${megabytes(peaks[0])} resident`);
  for (const [index, times] of others.entries()) {
    const peak = peaks[index + 1];
    printRatio(ways[index + 1], times, { ratio: medianRatio(times, floor), baseline: 'floor', limit: MAX_RATIO });
    printRow('  most resident', megabytes(peak), '', verdict(`under ${megabytes(MAX_RESIDENT)}`, peak < MAX_RESIDENT));
  }
}

export const transfer = {
  title: '2 GB down and up',
  async run(bench) {
    const size = Math.round(2e9 * bench.scale);
    const server = await startChild('server/files.mjs');
    const origin = await server.call('listen');
    const folder = await mkdtemp(join(tmpdir(), 'relway-bench-'));
    try {
      // A sparse file takes no room on the disk.
      const file = join(folder, 'upload');
      await writeFile(file, '');
      await truncate(file, size);
      await compare(bench, ['floor down', 'relway down'], { url: `${origin}/download/${size}`, size });
      for (const body of ['a Blob', 'a stream']) {
        await compare(bench, [`floor up, ${body}`, `relway up, ${body}`], { url: `${origin}/upload`, file, size });
      }
    } finally {
      await rm(folder, { recursive: true });
      await server.stop();
    }
  },
};
