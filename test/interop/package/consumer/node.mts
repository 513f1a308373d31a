import { createClient, fileStore, RelwayError } from 'relway';
import { startDemo } from 'relway/demo';
import { mapApi } from 'relway/survey';
import { openRecording } from 'relway/testing';

const demo = await startDemo();
const api = createClient(demo.url, { cache: { store: fileStore('cache') } });
const poll = await api.follow('questions').submit('create', { question: 'Tabs?', choices: ['yes', 'no'] });
const failure = await poll.follow('nowhere').catch((error) => error instanceof RelwayError && error.code);

const recording = await openRecording('polls.har', { mode: 'record' });
const map = await mapApi(demo.url, { middleware: recording.middleware });
await recording.save();
await demo.close();

console.log(JSON.stringify({ question: poll.data.question, failure, isMapped: map.kinds.length > 1 }));

// @ts-expect-error The types are real, and not `any`.
export const wrong = () => createClient(demo.url, { timeout: 'soon' });
