import { expect, test } from 'vitest';
import { outputOf } from '../output.js';

test('the client fails exactly when the diff says that it will', async () => {
  const lines = await outputOf(() => import('./main.js'));
  expect(lines.filter((line) => line.startsWith(' '))).toEqual([
    '  diff: 9 absorbed',
    '  client: voted',
    '  diff: 4 absorbed',
    '  client: voted',
    '  diff: 2 absorbed',
    '  client: voted',
    '  diff: The field "category" is new and required',
    '  client: INVALID_FORM (category)',
  ]);
});
