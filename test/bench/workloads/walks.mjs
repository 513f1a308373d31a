// relway beside the floor and the peers. A peer is left out where it lacks the format or the feature.
import { CONCURRENCY, CUSTOMER, expectedTally, LATENCY, RECEIVED, WALKERS } from '../data.mjs';
import { medianTime, printRatio, printRow } from '../report.mjs';
import { median, medianRatio, race } from '../rounds.mjs';

const PEER_FORMATS = { ketting: ['siren', 'hal'], traverson: ['hal'], 'siren-js': ['siren'] };

/** `ways` names relway's other tasks for the same work. */
async function compare(bench, { baseline = 'floor', ways = {}, peers = [], limit, pace, ...work }) {
  for (const format of bench.formats) {
    const able = bench.hasPeers ? peers.filter((peer) => PEER_FORMATS[peer].includes(format)) : [];
    const entries = [
      { client: baseline },
      { client: 'relway' },
      ...Object.entries(ways).map(([way, task]) => ({ client: 'relway', label: `relway ${way}`, task })),
      ...able.map((client) => ({ client })),
    ].map((entry) => ({ ...work, format, ...entry }));
    const times = await race(bench, entries, pace);
    printRow(`${format}, ${baseline}`, medianTime(times[0]));
    for (const [index, { client, label = client }] of [...entries.entries()].slice(1)) {
      const ratio = medianRatio(times[index], times[0]);
      printRatio(`${format}, ${label}`, times[index], { ratio, baseline, limit: client === 'relway' && limit });
    }
  }
}

const peers = Object.keys(PEER_FORMATS);

export const hops = {
  title: 'three uncached hops, the middle one with 20 embedded items',
  run: (bench) => compare(bench, { task: 'hops', expected: CUSTOMER, requests: 3, peers, limit: 1.3 }),
};

export const embedded = {
  title: "one document of 10,000 embedded items, reading each one's data",
  run: (bench) =>
    compare(bench, {
      task: 'embedded',
      ways: { followAll: 'embeddedFollowAll', items: 'embeddedItems' },
      count: 10_000,
      expected: expectedTally(10_000),
      requests: 1,
      peers,
      limit: 1.5,
      pace: { rounds: 21, warmUp: 1000, turn: 150 },
    }),
};

export const cached = {
  title: 'the same three hops, fresh in the cache',
  run: (bench) =>
    compare(bench, {
      task: 'hops',
      caching: 'fresh',
      expected: CUSTOMER,
      requests: 0,
      baseline: 'ketting',
      limit: 0.5,
      pace: { rounds: 21, warmUp: 500, turn: 30 },
    }),
};

export const form = {
  title: 'follow, fill, check and submit a form of 10 fields',
  run: (bench) =>
    compare(bench, { task: 'form', expected: RECEIVED, requests: 3, peers: ['ketting', 'siren-js'], limit: 1.5 }),
};

export const linked = {
  title: `1,000 linked items at ${LATENCY} ms latency, ${CONCURRENCY} at a time`,
  async run(bench) {
    const count = 1000;
    const ideal = (count / CONCURRENCY) * LATENCY;
    const ways = [
      { label: 'floor', client: 'floor', task: 'followAll' },
      { label: 'relway followAll', client: 'relway', task: 'followAll', limit: 1.1 },
      { label: 'relway items', client: 'relway', task: 'items', limit: 1.1 },
    ];
    for (const format of bench.formats) {
      const entries = ways.map((way) => ({
        ...way,
        format,
        count,
        expected: expectedTally(count),
        requests: count + 1,
      }));
      const times = await race(bench, entries, { rounds: 3, warmUp: 0 });
      for (const [index, { label, limit }] of ways.entries()) {
        const ratio = median(times[index]) / ideal;
        printRatio(`${format}, ${label}`, times[index], { ratio, baseline: `the ideal ${ideal} ms`, limit });
      }
    }
  },
};

export const concurrent = {
  title: `the CPU time of ${WALKERS} concurrent walks of three uncached hops`,
  run: (bench) =>
    compare(bench, {
      task: 'concurrent',
      expected: Array(WALKERS).fill(CUSTOMER),
      requests: 3 * WALKERS,
      limit: 1.3,
      pace: { rounds: 21, turn: 200, clock: 'cpuTime' },
    }),
};
