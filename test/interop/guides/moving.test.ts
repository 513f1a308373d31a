import { expect, test } from 'vitest';
import { demoServer } from '../../cli/support.js';
import { blocksOf, newReader } from '../../manual/reader.js';

test('the guide to moving runs as it is written, on Ketting and Traverson too', async () => {
  const demo = await demoServer();
  const reader = newReader({ packages: ['ketting', 'traverson', 'traverson-hal'] });
  for (const block of blocksOf('docs/guides/moving.md', { 'http://127.0.0.1:3000/': demo.url })) {
    await reader.follow(block);
  }
  expect((await demo.polls()).slice(12).map(({ question }) => question)).toEqual(['Tabs?', 'Spaces?']);
});
