// One client keeps working while its server changes, and a diff of two maps foretells when it will not.
import { createClient, RelwayError } from 'relway';
import { startDemo } from 'relway/demo';
import { diffMaps, mapApi } from 'relway/survey';

const demo = await startDemo();
const questions = createClient(demo.url).follow('questions');

async function askAndVote(): Promise<string> {
  try {
    const poll = await questions.submit('create', { question: 'Tabs?', choices: ['yes', 'no'] });
    await poll.follow('choices', { where: { choice: 'yes' } }).submit('vote');
    return 'voted';
  } catch (error) {
    if (!(error instanceof RelwayError)) throw error;
    return `${error.code} (${error.faults?.map(({ field }) => field)})`;
  }
}

let before = await mapApi(demo.url);
for (const name of ['urls-move', 'hal-forms', 'put', 'required-field'] as const) {
  console.log(demo.evolve(name)?.title);
  const after = await mapApi(demo.url);
  const { breaking, absorbed } = await diffMaps(before, after);
  console.log(`  diff: ${breaking[0]?.message ?? `${absorbed.length} absorbed`}`);
  console.log(`  client: ${await askAndVote()}`);
  before = after;
}

await demo.close();
