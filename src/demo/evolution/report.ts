import type { DemoRequest } from '../server.js';
import { type Attempt, playRounds, type Round, succeeded } from './rounds.js';

const WIDTH = 80;
const COLUMN = 37;
const USUAL_FIELDS = new Set(['question', 'choices']);

function wrap(text: string, width: number, indent = ''): string[] {
  const lines: string[] = [];
  for (const word of text.split(/\s+/)) {
    const last = lines.at(-1);
    if (last === undefined) lines.push(word);
    else if (last.length + 1 + word.length > width) lines.push(indent + word);
    else lines[lines.length - 1] = `${last} ${word}`;
  }
  return lines;
}

/** Reads that went as planned would bury the requests that tell the story. */
const isTelling = ({ method, status }: DemoRequest): boolean => method !== 'GET' || (status > 300 && status !== 304);

function describeRequest({ status, method, path, type, fields }: DemoRequest): string {
  const encoding = (fields.length > 0 || status === 415) && /urlencoded|json|multipart/.exec(type ?? '')?.[0];
  const extras = fields.filter((name) => !USUAL_FIELDS.has(name)).map((name) => `+${name}`);
  return [status, method, path, encoding, ...extras].filter(Boolean).join(' ');
}

const count = (number: number, noun: string): string => `${number || 'no'} ${noun}${number > 1 ? 's' : ''}`;

const describeResult = (attempt: Attempt): string =>
  `${succeeded(attempt) ? 'ok' : 'FAILED'}: ${count(attempt.polls, 'poll')}, ${count(attempt.votes, 'vote')}`;

function requestLines({ requests }: Attempt): string[] {
  const lines = requests.filter(isTelling).flatMap((request) => wrap(describeRequest(request), COLUMN, '    '));
  return lines.length > 0 ? lines : ['(no write sent)'];
}

const row = (left = '', right = ''): string => `  ${left.padEnd(COLUMN)} │ ${right}`.trimEnd();

function roundLines({ change, relway, fixed }: Round): string[] {
  const [left, right] = [requestLines(relway), requestLines(fixed)];
  return [
    `── ${change?.title ?? 'Before any change'} `.padEnd(WIDTH - 1, '─'),
    ...Array.from({ length: Math.max(left.length, right.length) }, (_, line) => row(left[line], right[line])),
    row(describeResult(relway), describeResult(fixed)),
  ];
}

function summaryLines(rounds: Round[]): string[] {
  const changed = rounds.filter(({ change }) => change);
  const score = (client: 'relway' | 'fixed'): number => changed.filter((round) => succeeded(round[client])).length;
  const refusals = changed.flatMap(({ change, relway: { error } }) => {
    if (!error) return [];
    const code = 'code' in error ? error.code : error.name;
    const message = wrap(`${code}: ${error.message}`, WIDTH - 2).map((line) => `  ${line}`);
    return ['', `${change?.title}, and relway says:`, ...message];
  });
  return [
    '',
    `Of ${changed.length} changes, relway worked after ${score('relway')}, and fixed URLs after ${score('fixed')}.`,
    ...refusals,
  ];
}

/** Runs the whole demonstration on a server of its own, and prints its table line by line, for 80 columns. */
export async function demonstrateEvolution(print: (line: string) => void): Promise<Round[]> {
  const printAll = (lines: string[]): void => {
    for (const line of lines) print(line);
  };
  printAll([
    'The server changes while it runs. After each change, the same two clients',
    'create a poll, find it in the list and vote. Shown are their writes, redirects',
    "and refused requests, and then what the server's data holds.",
    '',
    row('relway', 'fixed URLs'),
  ]);
  const rounds: Round[] = [];
  for await (const round of playRounds()) {
    rounds.push(round);
    printAll(roundLines(round));
  }
  printAll(summaryLines(rounds));
  return rounds;
}
