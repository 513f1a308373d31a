import { createClient, type Resource } from 'relway';
import { element } from './element.js';
import { renderForm } from './form.js';

function show(id: string, ...children: (Node | string)[]): void {
  document.getElementById(id)?.replaceChildren(...children);
}

function renderChoice(choice: Resource, poll: Resource): HTMLElement {
  const vote = renderForm(choice.action('vote'), async (values) => {
    await choice.submit('vote', values);
    await showPoll(await poll.refresh());
  });
  return element('li', {}, element('span', {}, `${choice.data.choice}: ${choice.data.votes}`), vote);
}

async function showPoll(poll: Resource): Promise<void> {
  const choices = (await poll.followAll('choices')).map((choice) => renderChoice(choice, poll));
  show('poll', element('h2', {}, String(poll.data.question)), element('ul', {}, ...choices));
}

async function start(): Promise<void> {
  const root = new URLSearchParams(location.search).get('api');
  if (!root) throw new Error("Add ?api= and the demo server's URL to this page's address.");
  const questions = await createClient(root).follow('questions');
  const ask = renderForm(questions.action('create'), async (values) => {
    await showPoll(await questions.submit('create', values, { wait: true }));
  });
  show('ask', ask);
}

start().catch((error: Error) => show('failure', error.message));
