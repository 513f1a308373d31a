import { readFileSync } from 'node:fs';
import { startDemo } from 'relway/demo';
import { generateTypes, mapApi } from 'relway/survey';
import { expect, onTestFinished, test } from 'vitest';
import { outputOf } from '../output.js';

test('it creates a poll, finds it and votes', async () => {
  expect(await outputOf(() => import('./main.js'))).toEqual(['Tabs?', '  YES: 1', '  NO: 0']);
});

test('its types are those of the server', async () => {
  const demo = await startDemo();
  onTestFinished(demo.close);
  expect(readFileSync(new URL('polls.ts', import.meta.url), 'utf8')).toBe(generateTypes(await mapApi(demo.url)));
});
