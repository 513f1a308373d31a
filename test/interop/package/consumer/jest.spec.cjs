const { writeFileSync } = require('node:fs');
const { createClient } = require('relway');
const { startDemo } = require('relway/demo');
const { allFormats } = require('relway/formats');
const { mapApi, renderMap } = require('relway/survey');
const { openRecording } = require('relway/testing');
const job = require('./steps.cjs');

test('the main job', async () => {
  writeFileSync('result.json', JSON.stringify(await job(createClient, process.env.API)));
}, 60_000);

test('the other entry points', async () => {
  const demo = await startDemo();
  const ask = async ({ middleware }) => {
    const questions = createClient(demo.url, { middleware, formats: allFormats }).follow('questions');
    return (await questions.submit('create', { question: 'Tabs?', choices: ['yes', 'no'] })).data;
  };
  const recording = await openRecording('jest.har', { mode: 'record' });
  const recorded = await ask(recording);
  await recording.save();
  const map = await mapApi(demo.url);
  await demo.close();

  expect(await ask(await openRecording('jest.har', { mode: 'replay' }))).toStrictEqual(recorded);
  expect(await renderMap(map, 'html')).toContain('<svg');
}, 60_000);
