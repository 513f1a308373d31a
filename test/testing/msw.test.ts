import { http } from 'msw';
import { setupServer } from 'msw/node';
import { type Client, createClient } from 'relway';
import { mswHandlers } from 'relway/testing';
import { expect, onTestFinished, test } from 'vitest';
import { inTurn, json, links, reset, serve } from '../support/server.js';
import { failureOf, record } from './support.js';

const program = async (api: Client) => [
  (await api.follow('item')).data,
  (await api.follow('item').send({ method: 'PUT', type: 'multipart/form-data', body: { a: 1 } })).status,
  (await api.follow('item')).data,
  (await failureOf(api.go('/broken'))).code,
];

test('handlers replay a recording, and answer the rest without the network', async () => {
  const recorded = await serve({
    '/': links({ item: '/old' }),
    '/old': { status: 308, headers: { location: '/item(1):a*' } },
    'GET /item(1):a*': inTurn(json({ a: 0 }), json({ a: 1 })),
    'PUT /item(1):a*': { status: 204 },
    '/broken': reset,
  });
  const { file, result } = await record(recorded, program, { retry: false });
  expect(result).toEqual([{ a: 0 }, 204, { a: 1 }, 'NETWORK_ERROR']);

  const real = await serve({ '*': json({}) });
  const msw = setupServer(...(await mswHandlers(file, http)));
  msw.listen({ onUnhandledRequest: 'error' });
  onTestFinished(() => msw.close());
  const api = createClient(real.url, { retry: false });

  expect(await program(api)).toEqual(result);
  expect(await failureOf(api.go('/new'))).toMatchObject({
    status: 501,
    message: expect.stringMatching(/has no answer to GET/),
  });
  expect(real.log()).toEqual([]);
});
