// The guides that need only Node. test/interop/guides has the others.
import { describe, expect, test, vi } from 'vitest';
import { demoServer } from '../cli/support.js';
import { freePort } from '../interop/servers/listen.js';
import { blocksOf, newReader } from './reader.js';

const DEMO = 'http://127.0.0.1:3000/';

describe('a guide runs as it is written:', { timeout: 120_000 }, () => {
  test('editing safely', async () => {
    const reader = newReader();
    for (const block of blocksOf('docs/guides/editing-safely.md', { 3000: await freePort() })) {
      await reader.follow(block);
      if (block.language !== 'sh') continue;
      const server = reader.start(block.text);
      await vi.waitFor(() => expect(server.printed()).toContain('listening'), 20_000);
    }
  });

  test('guarding an API in CI', async () => {
    const [reader, demo] = [newReader(), await demoServer()];
    const [map, unchanged, absorbed, ...rest] = blocksOf('docs/guides/guarding-in-ci.md', { [DEMO]: demo.url });
    for (const block of [map!, unchanged!]) await reader.follow(block);
    demo.evolve('json');
    await reader.follow(absorbed!);
    demo.evolve('required-field');
    for (const block of rest) await reader.follow(block);
  });

  test('testing your integration', async () => {
    const [reader, demo] = [newReader(), await demoServer()];
    for (const block of blocksOf('docs/guides/testing.md', { [DEMO]: demo.url })) {
      if (block.section === 'Replay') await demo.close();
      await reader.follow(block);
    }
    // One poll was made while recording, and one by the live run.
    expect((await demo.polls()).filter(({ question }) => question === 'Tabs?')).toHaveLength(2);
    expect(reader.user.read('ask.har')).not.toContain('my-real-token');
  });
});

describe('the reader', () => {
  const transcript = (text: string) => ({ language: 'console', section: '', text });

  test.each([
    ['other output', '$ npx relway --version\n9.9.9\n'],
    ['output that the page leaves out', '$ npx relway --version\n'],
    ['a failure that the page does not show', '$ npx relway --no-such-flag\n…\n'],
  ])('fails on %s', async (_, text) => {
    await expect(newReader().follow(transcript(text))).rejects.toThrow(/expected/);
  });
});
