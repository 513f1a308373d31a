import { existsSync } from 'node:fs';
import { exportWalk } from '../../explore/export/program.js';
import { escapeLine } from '../../explore/text.js';
import { downloadToFile, openBody } from '../download.js';
import { warn } from '../errors.js';
import { expandHome, writeOut } from '../input/files.js';
import type { Word } from '../input/pairs.js';
import { quoteWord } from '../input/words.js';
import type { Arguments, Command } from '../shell/command.js';
import { paths } from '../shell/complete.js';
import { planDestination } from '../shell/destination.js';
import type { Shell } from '../shell/shell.js';
import { Cancelled } from '../terminal/keyboard.js';
import { note } from '../terminal/output.js';
import { completeStep } from './follow.js';

const REPLACE_FLAG = { '--yes': 'replace the file without asking' };

/** The file that a command names, once the user has agreed to replace any that is there. */
async function fileToWrite(shell: Shell, { words, flags }: Arguments): Promise<string> {
  const { keyboard } = shell;
  const path = (words[0] as Word).text;
  const mustAsk = keyboard && !flags.has('--yes') && !shell.flags.yes && existsSync(expandHome(path));
  if (mustAsk && !(await keyboard.confirm(`Replace ${escapeLine(path)}?`))) throw new Cancelled();
  return path;
}

export const save: Command = {
  name: 'save',
  usage: '<file> [rel|number|url]',
  summary: 'save this body, or download a link',
  details: ['A link is streamed, so it may be of any size. The file gets its name only once it is whole.'],
  arity: [1, Infinity],
  flags: REPLACE_FLAG,
  complete: (shell, [file, ...step], partial) => (file ? completeStep(shell, step, partial) : paths(partial)),
  async run(shell, args) {
    const [, link, ...pairs] = args.words;
    const source = link && (await planDestination(shell, link, pairs));
    const path = await fileToWrite(shell, args);
    const response = source
      ? await shell.load((call) => openBody(shell.api, source.from.resource, source.to, shell.walk.withHeaders(call)))
      : new Response(shell.here.bytes());
    await downloadToFile(response, path);
  },
};

export const exportCommand: Command = {
  name: 'export',
  usage: '<file>',
  summary: 'write the walk as a TypeScript program',
  details: [
    'It holds the root URL and no other, and reads secrets from the environment. Side trips that changed nothing are left out.',
  ],
  arity: [1, 1],
  flags: REPLACE_FLAG,
  complete: (_, __, partial) => paths(partial),
  async run(shell, args) {
    const { code, variables } = exportWalk(shell.walk, shell.place.move);
    const path = await fileToWrite(shell, args);
    await writeOut(path, code);
    note(escapeLine(`Wrote ${path}. Where relway is installed, run: npx tsx ${quoteWord(path)}`));
    if (variables.length > 0) note(`It needs these in the environment: ${variables.join(', ')}.`);
    if (shell.walk.journal.hasGaps) warn('Lines of JavaScript are not part of it, and some of them sent writes.');
  },
};
