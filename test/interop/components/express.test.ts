import { createServer } from 'node:http';
import express from 'express';
import { type ClientOptions, createClient } from 'relway';
import { expect, onTestFinished, test } from 'vitest';
import { listen } from '../servers/listen.js';

test.each<[string, ClientOptions]>([
  ['undici', {}],
  ['a custom fetch', { fetch: (url, init) => fetch(url, init) }],
])('Express answers a revalidation over %s with 304', async (_, transport) => {
  const app = express().get('/', (_request, response) => void response.json({ name: 'Shop' }));
  const server = await listen(createServer(app));
  onTestFinished(() => server.close());
  const api = createClient(server.url, transport);
  const statuses: number[] = [];
  api.on('response', ({ status }) => statuses.push(status));

  await api.root().get();
  const again = await api.root().get();
  expect([again.data, (await again.refresh()).data]).toEqual([{ name: 'Shop' }, { name: 'Shop' }]);
  expect(statuses).toEqual([200, 304, 304]);
});
