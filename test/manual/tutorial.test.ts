import { expect, test, vi } from 'vitest';
import { freePort } from '../interop/servers/listen.js';
import { blocksOf, newReader, patternOf } from './reader.js';

test('the tutorial runs as it is written', { timeout: 120_000 }, async () => {
  const reader = newReader();
  const blocks = blocksOf('docs/tutorial.md', { 3000: await freePort() });
  const shell = reader.start(blocks.find(({ text }) => text.startsWith('npx relway demo'))!.text);
  // Without a terminal, the demo takes its commands from a pipe only if something is in that pipe at once.
  shell.child.stdin.write('\n');

  /** A `text` block shows what is typed at the shell's prompt, and part of the answer. */
  async function typeInShell(transcript: string): Promise<void> {
    for (const entry of transcript.split(/^root.*?> /m).slice(1)) {
      const [line, ...shown] = entry.split('\n');
      const before = shell.printed().length;
      shell.child.stdin.write(`${line}\n`);
      const pattern = new RegExp(patternOf(shown.join('\n')));
      await vi.waitFor(() => expect(shell.printed().slice(before)).toMatch(pattern), 20_000);
    }
  }

  for (const block of blocks) await (block.language === 'text' ? typeInShell(block.text) : reader.follow(block));
  expect([...reader.files.keys()]).toEqual([
    'tsconfig.json',
    'read.ts',
    'write.ts',
    'ask.ts',
    'typo.ts',
    'ask.test.ts',
  ]);
});
