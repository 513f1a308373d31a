import { before } from '../../support/url.js';
import { append } from '../../support/values.js';
import { UsageError } from '../errors.js';
import { readHeaderLines } from '../input/headers.js';
import type { Word } from '../input/pairs.js';
import { closeName } from '../suggest.js';
import type { Shell } from './shell.js';

/** What follows a command's name. */
export interface Arguments {
  words: Word[];
  /** The flags that were given, by their long names, each with its values. */
  flags: Map<string, Word[]>;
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
  /** Each flag, with its value's placeholder if it takes one, and what it does. */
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

const SHORT_FLAGS: Record<string, string> = { '-y': '--yes', '-H': '--header' };

/** A command's flags by name, and whether each takes a value, as `--to <rel>` does. */
export function flagsOf({ flags = {} }: Command): Map<string, { takesValue: boolean }> {
  return new Map(Object.keys(flags).map((usage) => [before(' ', usage), { takesValue: usage.includes(' ') }]));
}

export function readArguments(command: Command, all: Word[]): Arguments {
  const known = flagsOf(command);
  const args: Arguments = { words: [], flags: new Map() };
  const rest = [...all];
  for (let word = rest.shift(); word; word = rest.shift()) {
    if (!isFlag(word)) {
      args.words.push(word);
      continue;
    }
    const name = SHORT_FLAGS[word.text] ?? word.text;
    if (!known.has(name)) {
      const meant = closeName(before('=', name), [...known.keys()]);
      throw new UsageError(
        `${command.name} has no flag ${before('=', name)}${word.pair ? '=' : ''}.${meant ? ` Did you mean ${meant}?` : ''}`,
      );
    }
    const value = known.get(name)?.takesValue ? rest.shift() : word;
    if (!value) throw new UsageError(`${name} needs a value after it.`);
    append(args.flags, name, value);
  }
  const [least, most] = command.arity ?? [0, 0];
  if (args.words.length < least || args.words.length > most) throw new UsageError(`Usage: ${usageOf(command)}`);
  return args;
}

export const HEADER_FLAG = { '--header "Name: value"': 'send a header with this request (also -H)' };

/** The headers that `--header` gave. */
export function headersIn(flags: Arguments['flags']): Record<string, string> | undefined {
  const words = flags.get('--header');
  return words && readHeaderLines(words.map(({ text }) => text));
}
