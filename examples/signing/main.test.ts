import { createClient } from 'relway';
import { expect, onTestFinished, test } from 'vitest';
import { outputOf } from '../output.js';
import { startBank } from './bank.js';
import { signWith } from './signing.js';

test('the server takes a signed write through a redirect, and refuses a wrong key or a changed body', async () => {
  expect(await outputOf(() => import('./main.js'))).toEqual([
    'signed: paid 250',
    'signed with another key: refused',
    'changed after signing: refused',
  ]);
});

test('a Blob is signed, and a stream is refused before it is sent', async () => {
  const bank = await startBank('key');
  onTestFinished(bank.close);
  const payments = createClient(bank.url, { middleware: signWith('key') }).go('/v2/payments');
  const blob = new Blob(['{"cents":250}']);

  expect((await payments.send({ method: 'POST', body: blob })).data).toEqual({ cents: 250 });
  await expect(payments.send({ method: 'POST', body: blob.stream() })).rejects.toMatchObject({
    message: expect.stringContaining('cannot be signed'),
    outcome: 'not-sent',
  });
});
