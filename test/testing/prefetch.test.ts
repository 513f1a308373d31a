import fc from 'fast-check';
import type { Client } from 'relway';
import { startDemo } from 'relway/demo';
import { expect, test } from 'vitest';
import { collect } from '../support/client.js';
import { record, replay } from './support.js';

const questions = (api: Client) => api.follow('questions');
const create = (api: Client) => questions(api).submit('create', { question: 'Tabs?', choices: ['yes', 'no'] });

/** Steps that repeat a route, leave a loop early or write inside one, so that guesses are both used and dropped. */
const STEPS = {
  walk: async (api: Client) => (await questions(api).follow('next').follow('prev')).data,
  create: async (api: Client) => (await create(api)).data,
  vote: async (api: Client) =>
    (await questions(api).follow('questions', { index: 0 }).follow('choices', { index: 0 }).submit('vote')).data,
  list: async (api: Client) => (await collect(questions(api).items())).map(({ data }) => data),
  async leaveLoop(api: Client) {
    for await (const { data } of questions(api).items()) if (data.id === 7) return data;
    return undefined;
  },
  async writeInLoop(api: Client) {
    const totals = [];
    for await (const { data } of questions(api).pages()) if (totals.push(data.total) === 1) await create(api);
    return totals;
  },
};

const linesOf = ({ entries }: { entries: any[] }) =>
  entries.map(({ request, response }) => `${request.method} ${request.url.replace(/:\d+/, '')} ${response.status}`);

test('a recording has the same requests with prefetch on or off, and replays either way', async () => {
  const names = fc.constantFrom(...(Object.keys(STEPS) as (keyof typeof STEPS)[]));
  const property = fc.asyncProperty(fc.array(names, { minLength: 6, maxLength: 10 }), async (steps) => {
    async function program(api: Client) {
      const results = [];
      for (const step of steps) results.push(await STEPS[step](api));
      return results;
    }
    const plain = await record(await startDemo(), program);
    const prefetched = await record(await startDemo(), program, { prefetch: true });
    expect(prefetched.result).toEqual(plain.result);
    expect(linesOf(prefetched)).toEqual(linesOf(plain));
    for (const { file } of [plain, prefetched]) {
      for (const prefetch of [true, false])
        expect(await program(await replay(file, 'http://127.0.0.1:1/', { prefetch }))).toEqual(plain.result);
    }
  });
  await fc.assert(property, { seed: 15, numRuns: 6, endOnFailure: true });
}, 60_000);
