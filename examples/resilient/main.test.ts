import { expect, test } from 'vitest';
import { outputOf } from '../output.js';

test('it meets every fault, and each order is stored once', async () => {
  const lines = await outputOf(() => import('./main.js'));
  expect(lines).toEqual(
    expect.arrayContaining([
      '  retry after 503',
      '  retry after 429',
      '  retry after NETWORK_ERROR',
      '  found the route again',
      '  found the root again',
    ]),
  );
  expect(lines.at(-1)).toBe('The shop has A1, A2, A3, A4, A5, A6.');
});
