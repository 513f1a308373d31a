import { expect, test } from 'vitest';
import { outputOf } from '../output.js';

test('it lists the controls, pages, votes, and gets a hint for a wrong rel', async () => {
  expect(await outputOf(() => import('./main.js'))).toEqual(
    expect.arrayContaining([
      '  action: create(question, choices)',
      '12 questions on all pages',
      'poll: {"id":13,"question":"Tabs?","votes":1}',
      'LINK_NOT_FOUND: try questions',
    ]),
  );
});
