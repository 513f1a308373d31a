import { type ClientOptions, createClient } from '../../index.js';

/** Creates a poll, finds it among the others and votes "yes". It is made once and never told of a change. */
export type Voter = (question: string) => Promise<void>;

const NOT_LISTED = 'The new poll is not in the list.';

export function relwayVoter(root: string, options?: ClientOptions): Voter {
  const questions = createClient(root, { autofill: { author: 'relway' }, ...options }).follow('questions');
  return async (question) => {
    await questions.submit('create', { question, choices: ['yes', 'no'] }, { wait: true });
    for await (const poll of questions.items()) {
      if (poll.data.question !== question) continue;
      await poll.follow('choices', { where: { choice: 'yes' } }).submit('vote');
      return;
    }
    throw new Error(NOT_LISTED);
  };
}

interface SirenList {
  entities?: { properties?: { id: number; question: string } }[];
}

/** The same work with hard-coded URLs and methods, which are right for the API before its first change. */
export function fixedVoter(root: string): Voter {
  async function call(path: string, expected: number, init?: RequestInit): Promise<unknown> {
    const response = await fetch(new URL(path, root), init);
    const body = await response.json();
    if (response.status !== expected) throw new Error(`Expected ${expected}, got ${response.status}.`);
    return body;
  }

  return async (question) => {
    const body = new URLSearchParams({ question, choices: 'yes' });
    body.append('choices', 'no');
    await call('/questions', 201, { method: 'POST', body });
    const { entities } = (await call('/questions', 200)) as SirenList;
    const poll = entities?.find(({ properties }) => properties?.question === question)?.properties;
    if (!poll) throw new Error(NOT_LISTED);
    await call(`/questions/${poll.id}/choices/1`, 200, { method: 'POST' });
  };
}
