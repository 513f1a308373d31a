import { join } from 'node:path';
import { expect, test } from 'vitest';
import { hasRuntimes, nodeBinary } from './runtimes/binaries.mjs';
import { run } from './scratch.js';

test.runIf(hasRuntimes)("a user's undici 8 dispatcher carries the requests on Node 24", async () => {
  const output = await run(join(import.meta.dirname, 'runtimes'), nodeBinary(24), 'undici-8.mjs');
  const asked = { methods: expect.arrayContaining(['GET', 'POST']), result: 'Tabs?' };
  expect(JSON.parse(output)).toEqual({ given: asked, global: asked, mocked: { name: 'mocked' }, slow: 'TIMEOUT' });
});
