// Finds out what an API offers from its root URL alone, and then uses it.
import { createClient, RelwayError, type Resource } from 'relway';
import { startDemo } from 'relway/demo';

function show(name: string, resource: Resource): void {
  console.log(`${name}: ${JSON.stringify(resource.data)}`);
  console.log(`  links: ${[...new Set(resource.links.map(({ rel }) => rel))].join(', ')}`);
  for (const { name, fields } of resource.actions)
    console.log(`  action: ${name}(${fields.map((field) => field.name).join(', ')})`);
}

const demo = await startDemo();
const api = createClient(demo.url);
const questions = api.follow('questions');

show('root', await api.root());
show('questions', await questions);

let count = 0;
for await (const _ of questions.items('questions')) count++;
console.log(`${count} questions on all pages`);

const poll = await questions.submit('create', { question: 'Tabs?', choices: ['yes', 'no'] });
await poll.follow('choices', { where: { choice: 'yes' } }).submit('vote');
show('poll', await poll.refresh());

// A wrong turn says where you could have gone.
try {
  await api.follow('question');
} catch (error) {
  if (!(error instanceof RelwayError)) throw error;
  console.log(`${error.code}: try ${error.available?.[0]}`);
}

await demo.close();
