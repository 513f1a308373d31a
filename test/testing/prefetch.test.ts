import type { Client } from 'relway';
import { startDemo } from 'relway/demo';
import { expect, test } from 'vitest';
import { record, replay } from './support.js';

/** It repeats a route, and leaves a loop early, so that there are hops and pages to guess. */
async function program(api: Client) {
  const questions = api.follow('questions');
  const seen: unknown[] = [];
  for (const question of ['Tabs?', 'Spaces?']) {
    seen.push((await questions.follow('next')).data);
    await questions.submit('create', { question, choices: ['yes', 'no'] });
    for await (const { data } of questions.items()) {
      seen.push(data);
      if (data.id === 7) break;
    }
  }
  return seen;
}

test('a recording has the same requests with prefetch on or off, and replays either way', async () => {
  const plain = await record(await startDemo(), program);
  const prefetched = await record(await startDemo(), program, { prefetch: true });
  const linesOf = ({ entries }: typeof plain) =>
    entries.map(({ request, response }) => `${request.method} ${request.url.replace(/:\d+/, '')} ${response.status}`);
  expect(linesOf(prefetched)).toEqual(linesOf(plain));
  for (const { file } of [plain, prefetched]) {
    for (const prefetch of [true, false])
      expect(await program(await replay(file, 'http://127.0.0.1:1/', { prefetch }))).toEqual(plain.result);
  }
});
