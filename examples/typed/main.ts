// Rels, actions, form values and data are all checked by the compiler, against types from the server itself:
//   relway types <url> --out examples/typed/polls.ts
import { createClient } from 'relway';
import { startDemo } from 'relway/demo';
import { type Api, questionSchema } from './polls.js';

const demo = await startDemo();
const questions = createClient<Api>(demo.url).follow('questions');

// Leaving out `choices`, or misspelling a name, would not compile.
await questions.submit('create', { question: 'Tabs?', choices: ['yes', 'no'] });

const found = await questions.submit('search', { q: 'Tabs' });
const poll = await found.follow('questions');
await poll.follow('choices', { where: { choice: 'yes' } }).submit('vote');

// The types describe the server as it was mapped. The schema checks what it sends today.
const now = await poll.refresh();
console.log(now.as(questionSchema).question);
for (const { data } of await now.followAll('choices')) console.log(`  ${data.choice.toUpperCase()}: ${data.votes}`);

await demo.close();
