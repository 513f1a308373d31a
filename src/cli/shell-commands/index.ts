import { UsageError, warn } from '../errors.js';
import { exportWalk } from '../export/program.js';
import type { Word } from '../input/pairs.js';
import { quoteWord } from '../input/words.js';
import { type Command, usageOf } from '../shell/command.js';
import { paths } from '../shell/complete.js';
import { note } from '../terminal/output.js';
import { escapeLine } from '../terminal/text.js';
import { flow } from '../terminal/width.js';
import type { Canvas } from '../view/section.js';
import { cell, drawTable } from '../view/table.js';
import { bookmark } from './bookmark.js';
import { doAction } from './do.js';
import { follow, next, prev } from './follow.js';
import { items } from './items.js';
import { docs, headers, ls, more, REPLACING, raw, save, trace, writeAsking } from './look.js';
import { back, go, refresh, root } from './move.js';
import { send } from './send.js';

const exportCommand: Command = {
  name: 'export',
  usage: '<file>',
  summary: 'write the walk as a TypeScript program',
  details: [
    'It holds the root URL and no other, and reads secrets from the environment. Side trips that changed nothing are left out.',
  ],
  arity: [1, 1],
  flags: REPLACING,
  complete: (_, words, partial) => (words.length === 0 ? paths(partial) : []),
  async run(shell, { words: [word], flags }) {
    const path = (word as Word).text;
    const { code, variables } = exportWalk(shell.journal, shell.place.move, shell.connection, shell.redact);
    await writeAsking(shell, path, code, flags.has('--yes'));
    note(escapeLine(`Wrote ${path}. Where relway is installed, run: npx tsx ${quoteWord(path)}`));
    if (variables.length > 0) note(`It needs these in the environment: ${variables.join(', ')}.`);
    if (shell.journal.hasGaps) warn('Lines of JavaScript are not part of it, and some of them sent writes.');
  },
};

function explain(command: Command, { width, style }: Canvas): string[] {
  const { summary, details = [], flags = {}, aliases } = command;
  const sentences = [
    `${summary[0]?.toUpperCase()}${summary.slice(1)}.`,
    ...details,
    ...(aliases ? [`Also: ${aliases.join(', ')}`] : []),
  ];
  const text = sentences
    .flatMap((sentence) => flow(sentence.split(' '), Math.min(width, 100) - 2))
    .map((line) => `  ${line}`);
  const rows = Object.entries(flags).map(([flag, effect]) => [cell(flag, style.cyan), cell(effect)]);
  return [style.bold(usageOf(command)), ...text, ...drawTable(rows, width)];
}

const help: Command = {
  name: 'help',
  aliases: ['?'],
  usage: '[command]',
  summary: 'list the commands, or explain one',
  arity: [0, 1],
  complete: ({ commands }, words) => (words.length === 0 ? commands.map(({ name }) => name) : []),
  run({ commands, canvas, pager }, { words: [word] }) {
    if (word) {
      const command = commands.find(({ name, aliases }) => name === word.text || aliases?.includes(word.text));
      if (!command) throw new UsageError(`There is no command "${word.text}".`);
      return pager.show(explain(command, canvas));
    }
    const rows = commands.map((command) => [cell(usageOf(command), canvas.style.cyan), cell(command.summary)]);
    const last = 'Any other line is JavaScript, with await, here (this Resource) and api.';
    return pager.show([...drawTable(rows, canvas.width), ...flow(last.split(' '), canvas.width)]);
  },
};

const exit: Command = {
  name: 'exit',
  aliases: ['quit'],
  summary: 'leave (so does Ctrl-D)',
  run(shell) {
    shell.hasEnded = true;
  },
};

/** In the order of `help`. */
export const COMMANDS: Command[] = [
  ls,
  follow,
  doAction,
  back,
  root,
  go,
  next,
  prev,
  items,
  refresh,
  more,
  raw,
  headers,
  docs,
  send,
  save,
  trace,
  bookmark,
  exportCommand,
  help,
  exit,
];
