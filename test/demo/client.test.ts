import { bearer, createClient } from 'relway';
import { startDemo } from 'relway/demo';
import { expect, onTestFinished, test } from 'vitest';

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
