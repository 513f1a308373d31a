import { append, type Values } from '../../support/values.js';
import { UsageError } from '../errors.js';
import { readJson } from './files.js';

/** `name=text`, `name:=json` or `name=@path`. */
export interface Pair {
  name: string;
  kind: 'text' | 'json' | 'file';
  value: string;
}

/** One word of a command. */
export interface Word {
  /** Without its quotes. */
  text: string;
  /** As it was typed. */
  raw: string;
  pair: Pair | undefined;
}

const KINDS = { '=': 'text', ':=': 'json', '=@': 'file' } as const;

export function toPair(name: string, operator: string, value: string): Pair {
  return { name, kind: KINDS[operator as keyof typeof KINDS], value };
}

/** A word whose quotes are gone already, as those of the process's arguments are. */
export function plainWord(text: string): Word {
  const [, name, operator = '', value = ''] = /^([^=]+?)(:=|=@|=)(.*)$/s.exec(text) ?? [];
  return { text, raw: text, pair: name === undefined ? undefined : toPair(name, operator, value) };
}

export function requirePairs(words: Word[]): Pair[] {
  return words.map(({ pair }, index) => {
    if (pair) return pair;
    // The word may be the second half of a password, so it is not repeated.
    const where = words[index - 1]?.pair ? `after the value of "${words[index - 1]?.pair?.name}"` : 'here';
    throw new UsageError(`Expected name=value ${where}. Put quotes around a value that has spaces.`);
  });
}

/** What a pair says, where no file can be meant. */
export function literalOf({ name, kind, value }: Pair): unknown {
  if (kind !== 'json') return kind === 'file' ? `@${value}` : value;
  return readJson(value, `The value of "${name}"`, UsageError);
}

/** Values by name. A name that is repeated gets a list. */
export function gather(entries: [string, unknown][]): Record<string, unknown> {
  const lists = new Map<string, unknown[]>();
  for (const [name, value] of entries) append(lists, name, value);
  return Object.fromEntries([...lists].map(([name, list]) => [name, list.length > 1 ? list.flat() : list[0]]));
}

/** What pairs say by name, where no file can be meant. */
export const literalsOf = (pairs: Pair[]): Values => gather(pairs.map((pair) => [pair.name, literalOf(pair)]));
