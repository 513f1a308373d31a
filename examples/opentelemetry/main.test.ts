import { expect, test } from 'vitest';
import { outputOf } from '../output.js';

test("each attempt is a span under the caller's, and the trace reaches the server", async () => {
  expect(await outputOf(() => import('./main.js'))).toEqual([
    'read the report > GET root: 200',
    'read the report > GET report: error 503',
    'read the report > GET report: 200',
    'The server\'s parent span was "GET report".',
  ]);
});
