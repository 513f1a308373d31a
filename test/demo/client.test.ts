import { bearer, createClient } from 'relway';
import { startDemo } from 'relway/demo';
import { expect, onTestFinished, test } from 'vitest';
import { walk } from '../../src/demo/walk.js';

test.each([
  ['siren', 'application/vnd.siren+json'],
  ['hal-forms', 'application/prs.hal-forms+json'],
])('a client creates, votes, pages, searches and deletes in %s', async (format, accept) => {
  const demo = await startDemo();
  onTestFinished(() => demo.close());
  const questions = createClient(demo.url, { auth: bearer('any'), headers: { accept } }).follow('questions');

  const poll = await questions.submit('create', { question: 'Tabs?', choices: ['yes', 'no'] });
  await poll.follow('choices', { where: { choice: 'yes' } }).submit('vote');
  expect(poll.format).toBe(format);

  const listed = [];
  for await (const question of questions.items('questions')) listed.push(question.data);
  expect(listed).toHaveLength(13);
  expect(listed.at(-1)).toEqual({ id: 13, question: 'Tabs?', votes: 1 });

  const found = await questions.submit('search', { q: 'tabs?' });
  await found.follow('questions').submit('delete');
  expect((await demo.polls()).map(({ question }) => question)).not.toContain('Tabs?');
});

test('the walk prints each hop, and ends with the vote counted', async () => {
  const lines: string[] = [];
  await walk((line) => lines.push(line));
  expect(lines.filter((line) => line.includes('→'))).toEqual([
    '  GET / → 200',
    '  GET /questions → 200',
    '  POST /questions → 201',
    '  POST /questions/13/choices/1 → 200',
    '  GET /questions/13 → 200',
  ]);
  expect(lines.at(-1)).toBe('  {"id":13,"question":"Tabs?","votes":1}');
});
