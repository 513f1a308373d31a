import { expect, onTestFinished, test } from 'vitest';
import { blocksOf, newReader } from '../../manual/reader.js';
import { startSpring } from '../servers/spring.js';

test('the guide to Spring Data REST runs as it is written', { timeout: 180_000 }, async () => {
  const spring = await startSpring({ forms: false });
  onTestFinished(spring.close);
  const reader = newReader();
  const total = async () => ((await (await fetch(`${spring.url}books`)).json()) as any).page.totalElements;

  const totals = [];
  for (const block of blocksOf('docs/guides/spring-data-rest.md', { 'http://localhost:8080/': spring.url })) {
    await reader.follow(block);
    if (block.language === 'console') totals.push(await total());
  }
  expect(totals).toEqual([12, 12, 13, 12]);
});
