import { expect, test } from 'vitest';
import { outputOf } from '../output.js';

test('the server takes a signed write through a redirect, and refuses a wrong key or a changed body', async () => {
  expect(await outputOf(() => import('./main.js'))).toEqual([
    'signed: paid 250',
    'signed with another key: refused',
    'changed after signing: refused',
  ]);
});
