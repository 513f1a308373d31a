import { escapeLine, safeJson } from '../../explore/text.js';
import { endOfString } from '../../support/json.js';
import { UsageError } from '../errors.js';
import { plainWord, toPair, type Word } from './pairs.js';

/** A stretch of a line, and the offset after it. */
type Scanned = [text: string, end: number];

const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t', b: '\b', f: '\f', '"': '"', '\\': '\\' };

/**
 * Splits a line of the shell. A quote counts only at the start of a word or a value, so `q=What's` needs none,
 * and JSON may hold spaces without quotes around it.
 */
export function splitWords(line: string): Word[] {
  const words: Word[] = [];
  const start = /\S/g;
  for (let found = start.exec(line); found; found = start.exec(line)) {
    const word = scanWord(line, found.index);
    words.push(word);
    start.lastIndex = found.index + word.raw.length;
  }
  return words;
}

/** A name or a value, written so that `splitWords` reads it back and a terminal can show it. */
export function quoteWord(text: string): string {
  return /^[^\s"'[{@=-][^\s=]*$/.test(text) && escapeLine(text) === text && !text.endsWith(':') ? text : safeJson(text);
}

function scanWord(line: string, start: number): Word {
  const first = line[start] as string;
  if (first === '@' && isQuote(line[start + 1])) {
    const [path, end] = scanValue(line, start + 1);
    return { text: `@${path}`, raw: line.slice(start, end), pair: undefined };
  }
  const [name, nameEnd] = isQuote(first) ? scanQuoted(line, start) : scanWhile(/(?:(?!:?=)\S)*/y, line, start);
  const [operator, valueStart] = scanWhile(/(?::=|=@|=)?/y, line, nameEnd);
  const isJson = first === '{' || first === '[';
  if (isJson || !operator || !name) {
    const [text, end] = isJson ? scanJson(line, start) : scanValue(line, start);
    const word = { text, raw: line.slice(start, end), pair: undefined };
    // `"name=two words"` is a habit from other shells.
    return isQuote(first) ? { ...word, pair: plainWord(text).pair } : word;
  }
  const isBareJson = operator === ':=' && line[valueStart] !== "'";
  const [value, end] = isBareJson ? scanJson(line, valueStart) : scanValue(line, valueStart);
  return { text: name + operator + value, raw: line.slice(start, end), pair: toPair(name, operator, value) };
}

const isQuote = (character: string | undefined): boolean => character === '"' || character === "'";

function scanWhile(pattern: RegExp, line: string, start: number): Scanned {
  pattern.lastIndex = start;
  const text = pattern.exec(line)?.[0] ?? '';
  return [text, start + text.length];
}

function scanValue(line: string, start: number): Scanned {
  if (!isQuote(line[start])) return scanWhile(/\S*/y, line, start);
  const [quoted, end] = scanQuoted(line, start);
  const [rest, restEnd] = scanValue(line, end);
  return [quoted + rest, restEnd];
}

function scanQuoted(line: string, start: number): Scanned {
  const isDouble = line[start] === '"';
  const end = isDouble ? endOfString(line, start) : line.indexOf("'", start + 1) + 1;
  if (end === 0 || end > line.length) throw new UsageError(`The ${line[start]} at column ${start + 1} is not closed.`);
  const text = line.slice(start + 1, end - 1);
  return [isDouble ? text.replace(/\\(u[\da-fA-F]{4}|.)/g, unescaped) : text, end];
}

function unescaped(whole: string, code: string): string {
  return code.length > 1 ? String.fromCharCode(Number.parseInt(code.slice(1), 16)) : (ESCAPES[code] ?? whole);
}

/** Up to the first space that is outside strings and brackets. */
function scanJson(line: string, start: number): Scanned {
  let at = start;
  for (let depth = 0; at < line.length && (depth > 0 || /\S/.test(line[at] as string)); ) {
    const character = line[at] as string;
    if ('[{'.includes(character)) depth++;
    if (']}'.includes(character)) depth--;
    at = character === '"' ? endOfString(line, at) : at + 1;
  }
  return [line.slice(start, at), Math.min(at, line.length)];
}
