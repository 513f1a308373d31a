import { readdirSync } from 'node:fs';
import { groupsOf } from '../../explore/groups.js';
import { escapeLine } from '../../explore/text.js';
import { expandHome } from '../input/files.js';
import type { Word } from '../input/pairs.js';
import { quoteWord, splitWords } from '../input/words.js';
import { type Command, commandOf, flagsOf, isFlag } from './command.js';
import type { Shell } from './shell.js';

const MAX_OFFERED = 200;

/** The candidates that start with what is typed. A lone one that ends a word gets its space. */
export function matching(candidates: string[], partial: string): string[] {
  const found = [...new Set(candidates)].filter((one) => one.startsWith(partial) && escapeLine(one) === one);
  // The first and the last in order share no more than all of them do, so Tab never adds too much.
  return found.length > MAX_OFFERED ? found.sort().toSpliced(MAX_OFFERED - 1, found.length - MAX_OFFERED) : found;
}

/** What Tab offers at the end of a line, and the part of the line that it replaces. */
export function complete(shell: Shell, commands: Command[], line: string): [string[], string] {
  try {
    const words = wordsOf(line);
    const last = words.at(-1);
    const partial = last && line.endsWith(last.raw) ? (words.pop()?.raw ?? '') : '';
    const found = matching(candidatesFor(shell, commands, line, words, partial), partial);
    const isWhole =
      found.length === 1 && !/[=/.]$/.test(found[0] as string) && (words.length > 0 || !partial.includes('.'));
    return [isWhole ? [`${found[0]} `] : found, partial];
  } catch {
    return [[], line];
  }
}

/** A quote that is still open is part of the word being typed. */
function wordsOf(line: string): Word[] {
  try {
    return splitWords(line);
  } catch {
    return splitWords(`${line}"`).map((word, i, all) =>
      i === all.length - 1 ? { ...word, raw: word.raw.slice(0, -1) } : word,
    );
  }
}

function candidatesFor(
  shell: Shell,
  commands: Command[],
  line: string,
  [name, ...words]: Word[],
  partial: string,
): string[] {
  const command = name && commandOf(line, commands);
  if (!command) return partial.includes('.') ? members(shell, partial) : name ? [] : commands.map((one) => one.name);
  if (partial.startsWith('-')) return [...flagsOf(command).keys()];
  if (words.at(-1)?.text === '--to') return groupsOf(shell.here).map((group) => quoteWord(group.name));
  const given = words.filter((word) => !isFlag(word));
  return given.length < (command.arity?.[1] ?? 0) ? (command.complete?.(shell, given, partial) ?? []) : [];
}

/** `here.da` and `here.data.ti`. */
function members({ here, api }: Shell, partial: string): string[] {
  const [, root, path = ''] = /\b(here|api)((?:\.\w+)*)\.\w*$/.exec(partial) ?? [];
  if (!root) return [];
  let value: unknown = root === 'here' ? here : api;
  for (const key of path.split('.').slice(1)) value = Object(value)[key];
  if (typeof value !== 'object' || value === null) return [];
  const prototype = Object.getPrototypeOf(value);
  const keys = [
    ...Object.keys(value),
    ...(prototype === Object.prototype ? [] : Object.getOwnPropertyNames(prototype)),
  ];
  const stem = partial.slice(0, partial.lastIndexOf('.') + 1);
  return keys.filter((key) => /^[a-z_]\w*$/i.test(key) && key !== 'constructor').map((key) => stem + key);
}

/** The files and folders that a typed path could go on to. */
export function paths(partial: string): string[] {
  const folder = partial.slice(0, partial.lastIndexOf('/') + 1);
  const entries = readdirSync(expandHome(folder) || '.', { withFileTypes: true });
  const all = entries.map((entry) => folder + entry.name + (entry.isDirectory() ? '/' : ''));
  return all.filter(
    (path) => quoteWord(path) === path && (partial.startsWith(`${folder}.`) || !path.startsWith(`${folder}.`)),
  );
}
