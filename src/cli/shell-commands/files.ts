import { existsSync } from 'node:fs';
import { warn } from '../errors.js';
import { exportWalk } from '../export/program.js';
import { expandHome, writeOut } from '../input/files.js';
import type { Word } from '../input/pairs.js';
import { quoteWord } from '../input/words.js';
import type { Arguments, Command } from '../shell/command.js';
import { paths } from '../shell/complete.js';
import type { Shell } from '../shell/shell.js';
import { Cancelled } from '../terminal/keyboard.js';
import { note } from '../terminal/output.js';
import { byteSize, escapeLine } from '../terminal/text.js';

const TO_A_FILE: Pick<Command, 'usage' | 'arity' | 'flags' | 'complete'> = {
  usage: '<file>',
  arity: [1, 1],
  flags: { '--yes': 'replace the file without asking' },
  complete: (_, __, partial) => paths(partial),
};

/** Writes the file that a command names, asking first if that would replace one. Gives its path. */
async function writeAsking(shell: Shell, { words, flags }: Arguments, content: string | Uint8Array): Promise<string> {
  const { keyboard } = shell;
  const path = (words[0] as Word).text;
  const mustAsk = keyboard && !flags.has('--yes') && !shell.flags.yes && existsSync(expandHome(path));
  if (mustAsk && !(await keyboard.confirm(`Replace ${escapeLine(path)}?`))) throw new Cancelled();
  await writeOut(path, content);
  return path;
}

export const save: Command = {
  ...TO_A_FILE,
  name: 'save',
  summary: 'write the body to a file',
  async run(shell, args) {
    const bytes = shell.here.bytes();
    const path = await writeAsking(shell, args, bytes);
    note(escapeLine(`Saved ${byteSize(bytes.length)} to ${path}.`));
  },
};

export const exportCommand: Command = {
  ...TO_A_FILE,
  name: 'export',
  summary: 'write the walk as a TypeScript program',
  details: [
    'It holds the root URL and no other, and reads secrets from the environment. Side trips that changed nothing are left out.',
  ],
  async run(shell, args) {
    const { code, variables } = exportWalk(shell.journal, shell.place.move, shell.connection, shell.redact);
    const path = await writeAsking(shell, args, code);
    note(escapeLine(`Wrote ${path}. Where relway is installed, run: npx tsx ${quoteWord(path)}`));
    if (variables.length > 0) note(`It needs these in the environment: ${variables.join(', ')}.`);
    if (shell.journal.hasGaps) warn('Lines of JavaScript are not part of it, and some of them sent writes.');
  },
};
