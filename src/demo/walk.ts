import { createClient, type Resource } from '../index.js';
import { startDemo } from './server.js';

const describe = (resource: Resource): string => JSON.stringify(resource.data);

/** Starts a demo server, creates a poll on it and votes. Prints each call, the requests it made and its result. */
export async function walk(print: (line: string) => void): Promise<void> {
  const demo = await startDemo({ onRequest: ({ method, path, status }) => print(`  ${method} ${path} → ${status}`) });
  const api = createClient(demo.url);

  async function hop(code: string, call: () => PromiseLike<Resource>): Promise<Resource> {
    print(`\n${code}`);
    const resource = await call();
    print(`  ${describe(resource)}`);
    return resource;
  }

  try {
    print(`The polls server is at ${demo.url}, the only URL that the client knows.`);
    const questions = await hop("questions = api.follow('questions')", () => api.follow('questions'));
    const poll = await hop("poll = questions.submit('create', { question: 'Tabs?', choices: ['yes', 'no'] })", () =>
      questions.submit('create', { question: 'Tabs?', choices: ['yes', 'no'] }),
    );
    const yes = await hop("yes = poll.follow('choices', { where: { choice: 'yes' } })", () =>
      poll.follow('choices', { where: { choice: 'yes' } }),
    );
    await hop("yes.submit('vote')", () => yes.submit('vote'));
    await hop('poll.refresh()', () => poll.refresh());
  } finally {
    await api.close();
    await demo.close();
  }
}
