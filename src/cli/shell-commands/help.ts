import { UsageError } from '../errors.js';
import { type Command, findCommand, usageOf } from '../shell/command.js';
import { flow } from '../terminal/width.js';
import type { Canvas } from '../view/section.js';
import { cell, drawTable } from '../view/table.js';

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

/** The commands, and `help` about them. */
export function withHelp(others: Command[]): Command[] {
  const help: Command = {
    name: 'help',
    aliases: ['?'],
    usage: '[command]',
    summary: 'list the commands, or explain one',
    arity: [0, 1],
    complete: () => commands.map(({ name }) => name),
    run({ canvas, pager }, { words: [word] }) {
      if (word) {
        const command = findCommand(word.text, commands);
        if (!command) throw new UsageError(`There is no command "${word.text}".`);
        return pager.show(explain(command, canvas));
      }
      const rows = commands.map((command) => [cell(usageOf(command), canvas.style.cyan), cell(command.summary)]);
      const last = 'Any other line is JavaScript, with await, here (this Resource) and api.';
      return pager.show([...drawTable(rows, canvas.width), ...flow(last.split(' '), canvas.width)]);
    },
  };
  const commands = [...others, help];
  return commands;
}
