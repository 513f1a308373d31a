// `npm run bench`. A wrong result ends the run with an error; a missed target is only reported.
import { resolve } from 'node:path';
import { Argument, Command, InvalidArgumentError, Option } from 'commander';
import { startChild } from './child.mjs';
import { FORMATS } from './data.mjs';
import { printSetting } from './report.mjs';
import { latency } from './workloads/latency.mjs';
import { map } from './workloads/map.mjs';
import { gzip, million, soak } from './workloads/memory.mjs';
import { scaling, tools } from './workloads/scaling.mjs';
import { help, imports } from './workloads/startup.mjs';
import { styles } from './workloads/styles.mjs';
import { transfer } from './workloads/transfer.mjs';
import { cached, concurrent, embedded, form, hops, linked } from './workloads/walks.mjs';

const WORKLOADS = {
  hops,
  concurrent,
  latency,
  embedded,
  styles,
  cached,
  form,
  linked,
  million,
  scaling,
  tools,
  import: imports,
  soak,
  gzip,
  transfer,
  help,
  map,
};
const PEERS = ['ketting', 'traverson', 'traverson-hal', '@siren-js/client'];

function aCount(text) {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('It must be a whole number above 0.');
  return Number(text);
}

function aShare(text) {
  if (!(Number(text) > 0 && Number(text) <= 1)) throw new InvalidArgumentError('It must be above 0, and at most 1.');
  return Number(text);
}

async function run(names, { format, peers, rounds, scale, profile }) {
  printSetting(peers ? PEERS : []);
  const server = await startChild('server/main.mjs');
  const bench = {
    server,
    origin: await server.call('listen'),
    formats: format ? [format] : FORMATS,
    hasPeers: peers,
    rounds,
    scale,
    profile,
  };
  for (const name of names.length ? names : Object.keys(WORKLOADS)) {
    console.log(`\n${name}: ${WORKLOADS[name].title}`);
    await WORKLOADS[name].run(bench);
  }
  await server.stop();
  console.log(`\nEvery result was right. The run took ${Math.round(process.uptime())} s.`);
}

await new Command('npm run bench --')
  .addArgument(new Argument('[workloads...]', 'all, if none is named').choices(Object.keys(WORKLOADS)))
  .addOption(new Option('--format <name>', 'one format instead of both').choices(FORMATS))
  .option('--no-peers', 'only relway and what its target is measured against')
  .option('--rounds <count>', "instead of each workload's own number", aCount)
  .option('--scale <share>', 'a share of the full size of tools, gzip and transfer, for a quick look', aShare, 1)
  .option('--profile <folder>', "write a CPU profile of each of relway's processes", (folder) => resolve(folder))
  .action(run)
  .parseAsync();
