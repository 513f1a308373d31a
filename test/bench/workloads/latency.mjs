// What round trips cost, and how much of that `prefetch` removes. The server is the same for every client.
import { deepStrictEqual } from 'node:assert/strict';
import { startChild } from '../child.mjs';
import { CUSTOMER, PAGES, ROUND_TRIP, range } from '../data.mjs';
import { medianTime, printRatio, printRow } from '../report.mjs';
import { interleave, median, medianRatio, startRunner } from '../rounds.mjs';

const PLAIN = { label: 'relway', client: 'relway', prefetch: false };
const prefetching = (limit) => ({ label: 'relway, prefetch', client: 'relway', prefetch: true, limit });
const peers = (bench, ...names) => (bench.hasPeers ? names.map((client) => ({ label: client, client })) : []);

/** Gives each entry's times for one operation. `prepare` runs before each, off the clock. */
async function measure(bench, entries, { expected, prepare, rounds = 15, ...setting }) {
  const runners = [];
  const runOnce = async (runner) => (await runner.call('repeat', 0, expected)).time;
  for (const entry of entries) {
    const runner = await startRunner(bench, { format: 'hal', ...setting, ...entry });
    // A link is guessed after two equal walks, and the third walk opens the connections that guesses need.
    for (let walk = 0; walk < 4; walk++) await runOnce(runner);
    runners.push(runner);
  }
  const turns = runners.map((runner) => async () => {
    await prepare?.(() => runOnce(runner));
    return runOnce(runner);
  });
  const times = await interleave(turns, bench.rounds ?? rounds);
  await Promise.all(runners.map((runner) => runner.stop()));
  return times;
}

/** Measures the entries against the first of them. */
async function compare(bench, title, entries, work) {
  const [baseline, ...others] = await measure(bench, entries, work);
  console.log(`  ${title}`);
  printRow(`  ${entries[0].label}`, medianTime(baseline));
  for (const [index, times] of others.entries()) {
    const { label, limit } = entries[index + 1];
    printRatio(`  ${label}`, times, { ratio: medianRatio(times, baseline), baseline: entries[0].label, limit });
  }
}

async function pages(bench, origin) {
  // At best, every page but the first is read during the work on the one before.
  const ideal = (PAGES + 1) * ROUND_TRIP;
  const entries = [PLAIN, prefetching(1.15), ...peers(bench, 'ketting')];
  const expected = range(PAGES).map((index) => index + 1);
  const times = await measure(bench, entries, { task: 'distantPages', origin, expected, rounds: 5 });
  console.log(`  ${PAGES} pages, with ${ROUND_TRIP} ms of work on each`);
  for (const [index, { label, limit }] of entries.entries()) {
    const ratio = median(times[index]) / ideal;
    printRatio(`  ${label}`, times[index], { ratio, baseline: `the ideal ${ideal} ms`, limit });
  }
}

export const latency = {
  title: `walks at ${ROUND_TRIP} ms a round trip, with no caching allowed`,
  async run(bench) {
    const server = await startChild('server/distant.mjs');
    const origin = await server.call('listen');
    const direct = { label: 'one request', client: 'floor' };
    const read = { task: 'distantRead', origin, expected: CUSTOMER.name };
    const readers = [direct, PLAIN, prefetching(1.25)];
    await compare(bench, 'four hops', [...readers, ...peers(bench, 'ketting', 'traverson')], read);

    const secure = await server.call('listenSecurely');
    for (const protocol of ['1.1', '2.0']) {
      const agent = { allowH2: protocol === '2.0', connect: { ca: secure.ca } };
      await server.call('protocols');
      await compare(bench, `four hops over TLS, HTTP/${protocol}`, readers, { ...read, origin: secure.origin, agent });
      deepStrictEqual(await server.call('protocols'), [protocol]);
    }

    const writers = [direct, PLAIN, prefetching(2.25), ...peers(bench, 'ketting')];
    await compare(bench, 'four hops and a write', writers, { task: 'distantWrite', origin, expected: true });
    await pages(bench, origin);

    const learnAndMove = async (walk) => {
      await walk();
      await walk();
      await server.call('move');
    };
    const moved = { ...read, prepare: learnAndMove, rounds: 7 };
    await compare(bench, 'four hops just after every URL has moved', [PLAIN, prefetching(1.1)], moved);
    await server.stop();
  },
};
