import type { Client } from 'relway';

/** The code under test: opens a yes-or-no poll, votes yes, and gives the poll's number of votes. */
export async function ask(api: Client, question: string): Promise<unknown> {
  const poll = await api.follow('questions').submit('create', { question, choices: ['yes', 'no'] });
  await poll.follow('choices', { where: { choice: 'yes' } }).submit('vote');
  return (await poll.refresh()).data.votes;
}
