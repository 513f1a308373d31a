import { UsageError } from '../errors.js';
import type { Word } from '../input/pairs.js';
import { closeName } from '../suggest.js';
import type { Shell } from './shell.js';

/** What follows a command's name. */
export interface Arguments {
  words: Word[];
  /** The flags that were given, by their long names. */
  flags: Set<string>;
}

/** One command of the shell. */
export interface Command {
  name: string;
  aliases?: string[];
  usage?: string;
  summary: string;
  /** What `help <command>` adds. */
  details?: string[];
  /** The fewest and the most words that it takes. The default is none. */
  arity?: [least: number, most: number];
  /** Each flag, and what it does. */
  flags?: Record<string, string>;
  /** What could come after these words. A word that is being typed is `partial`. */
  complete?(shell: Shell, words: Word[], partial: string): string[];
  run(shell: Shell, args: Arguments): void | Promise<void>;
}

export const usageOf = ({ name, usage }: Command): string => (usage ? `${name} ${usage}` : name);

export const findCommand = (name: string, commands: Command[]): Command | undefined =>
  commands.find((command) => command.name === name || command.aliases?.includes(name));

/** The command that a line starts with. `items = []` and `do { … } while` are JavaScript. */
export function commandOf(line: string, commands: Command[]): Command | undefined {
  const [, name = ''] = /^\s*(\S+)(?:$|\s+(?![\s={(]))/.exec(line) ?? [];
  return findCommand(name, commands);
}

export const isFlag = ({ raw }: Word): boolean => /^--?[a-z]/i.test(raw);

export function readArguments(command: Command, all: Word[]): Arguments {
  const known = Object.keys(command.flags ?? {});
  const flags = new Set(all.filter(isFlag).map(({ text }) => (text === '-y' ? '--yes' : text)));
  for (const flag of flags) {
    if (known.includes(flag)) continue;
    const meant = closeName(flag, known);
    throw new UsageError(`${command.name} has no flag ${flag.split('=')[0]}.${meant ? ` Did you mean ${meant}?` : ''}`);
  }
  const words = all.filter((word) => !isFlag(word));
  const [least, most] = command.arity ?? [0, 0];
  if (words.length < least || words.length > most) throw new UsageError(`Usage: ${usageOf(command)}`);
  return { words, flags };
}
