import { equal } from 'node:assert/strict';
import { startChild } from '../child.mjs';
import { megabytes, printRow, verdict } from '../report.mjs';

const MAX_REQUESTS = 200;
const MAX_RESIDENT = 200e6;
// The root, and a list and an item of each kind.
const KINDS = 21;
const LAYOUTS = {
  'pages of 100, embedded': 'embedded-100',
  'pages of 100, linked': 'linked-100',
  'one page, embedded': 'embedded-10000',
  'one page, linked': 'linked-10000',
};

export const map = {
  title: 'mapping 100,000 items in 10 kinds',
  async run() {
    const server = await startChild('server/shop.mjs');
    const origin = await server.call('listen');
    for (const [label, layout] of Object.entries(LAYOUTS)) {
      const earlier = await server.call('requests');
      const mapper = await startChild('clients/mapper.mjs');
      const { kinds, resident } = await mapper.call('map', `${origin}/${layout}`);
      await mapper.stop();
      equal(kinds, KINDS);
      const requests = (await server.call('requests')) - earlier;
      const isMet = requests < MAX_REQUESTS && resident < MAX_RESIDENT;
      const target = verdict(`under ${MAX_REQUESTS} requests and ${megabytes(MAX_RESIDENT)}`, isMet);
      printRow(label, megabytes(resident), `${requests} requests`, target);
    }
    await server.stop();
  },
};
