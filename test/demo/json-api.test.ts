import { createClient } from 'relway';
import { startDemo } from 'relway/demo';
import { jsonApi } from 'relway/formats';
import { expect, onTestFinished, test } from 'vitest';
import { relwayVoter } from '../../src/demo/evolution/voters.js';
import { failure } from '../support/client.js';

async function start() {
  const demo = await startDemo();
  onTestFinished(demo.close);
  return demo;
}

test.each([
  [[], {}],
  [['hal-forms'], { prefetch: true }],
  [['hidden-field', 'linked', 'multipart', 'put', 'async-create', 'urls-move'], {}],
] as const)('a client with the format on keeps working when JSON:API follows %j (%j)', async (earlier, options) => {
  const demo = await start();
  const vote = relwayVoter(demo.url, { formats: [jsonApi], ...options });
  for (const change of earlier) demo.evolve(change);
  await vote('Before?');
  demo.evolve('json-api');
  await vote('After?');
  const voted = { choices: [{ choice: 'yes', votes: 1 }, { votes: 0 }] };
  expect((await demo.polls()).slice(12)).toMatchObject([voted, { ...voted, question: 'After?' }]);
});

test('it searches, deletes, and reads the fields of a refusal', async () => {
  const demo = await start();
  demo.evolve('json-api');
  const questions = createClient(demo.url, { formats: [jsonApi] }).follow('questions');
  const poll = await questions.follow('search', { params: { q: 'coffee' } }).follow('item');
  expect([poll.format, poll.data.question]).toEqual(['json-api', 'Tea or coffee?']);
  await poll.submit('delete');
  expect(await demo.polls()).toHaveLength(11);
  expect(await failure(questions.submit('create', { question: 'Tabs?', choices: ['same', 'same'] }))).toMatchObject({
    status: 422,
    problem: { faults: [{ field: 'choices', message: 'must not repeat a value' }] },
  });
});

test('a client with the format off is told which option it needs', async () => {
  const demo = await start();
  demo.evolve('json-api');
  expect((await failure(relwayVoter(demo.url)('Tabs?'))).message).toContain('formats');
  expect(await demo.polls()).toHaveLength(12);
});
