import { createClient, fileStore, RelwayError } from 'relway';
import { startDemo } from 'relway/demo';
import { mapApi } from 'relway/survey';
import { openRecording } from 'relway/testing';
import { z } from 'zod';

const demo = await startDemo();
const api = createClient(demo.url, { cache: { store: fileStore('cache') } });
const poll = await api.follow('questions').submit('create', { question: 'Tabs?', choices: ['yes', 'no'] });
const failure = await poll.follow('nowhere').catch((error) => error instanceof RelwayError && error.code);

// A form's schema is built with zod/mini, and must go together with the user's full zod.
const form = (await api.follow('questions')).action('create').schema();
const faults = z
  .object({ form })
  .safeParse({ form: { choices: ['a'] } })
  .error?.issues.map(({ path }) => path.join('.'));

const recording = await openRecording('polls.har', { mode: 'record' });
const map = await mapApi(demo.url, { middleware: recording.middleware });
await recording.save();
await demo.close();

console.log(JSON.stringify({ question: poll.data.question, failure, faults, isMapped: map.kinds.length > 1 }));

// @ts-expect-error The types are real, and not `any`.
export const wrong = () => createClient(demo.url, { timeout: 'soon' });
