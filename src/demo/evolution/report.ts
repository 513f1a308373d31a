import type { DemoRequest } from '../server.js';
import { type Attempt, playRounds, type Round, succeeded } from './rounds.js';

/** The colours of the table. */
export type Palette = Record<'bold' | 'dim' | 'green' | 'red', (text: string) => string>;

/** A line of one column, and its colour. */
type Line = [text: string, colour?: keyof Palette];

const PLAIN: Palette = { bold: String, dim: String, green: String, red: String };
const WIDTH = 79;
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

const isRedirect = ({ status }: DemoRequest): boolean => status === 303 || status === 308;

/** The writes, the refusals and the new redirects. Successful reads are left out, to keep the table short. */
function notableRequests({ requests }: Attempt, before: Attempt | undefined): DemoRequest[] {
  const shown = new Set(before?.requests.filter(isRedirect).map(({ status }) => status));
  return requests.filter((request) => {
    if (!isRedirect(request)) return request.method !== 'GET' || request.status >= 400;
    return !shown.has(request.status) && shown.add(request.status);
  });
}

function describeRequest({ status, method, path, type, fields }: DemoRequest): string {
  const encoding = (fields.length > 0 || status === 415) && /urlencoded|json|multipart/.exec(type ?? '')?.[0];
  const extras = fields.filter((name) => !USUAL_FIELDS.has(name)).map((name) => `+${name}`);
  return [status, method, path, encoding, ...extras].filter(Boolean).join(' ');
}

const count = (number: number, noun: string): string => `${number || 'no'} ${noun}${number > 1 ? 's' : ''}`;

function resultLine(attempt: Attempt): Line {
  const stored = `${count(attempt.polls, 'poll')}, ${count(attempt.votes, 'vote')}`;
  return succeeded(attempt) ? [`✓ ok: ${stored}`, 'green'] : [`✗ FAILED: ${stored}`, 'red'];
}

function requestLines(attempt: Attempt, before: Attempt | undefined): Line[] {
  const requests = notableRequests(attempt, before);
  if (requests.length === 0) return [['(no write sent)', 'dim']];
  const lines = requests
    .flatMap((request) => wrap(describeRequest(request), COLUMN, '    '))
    .map((text): Line => [text]);
  // If the client failed although the server refused nothing, the client's error is shown as the reason.
  const hasGivenUp = attempt.error && requests.every(({ status }) => status < 400);
  return hasGivenUp ? [...lines, [attempt.error?.message ?? '', 'dim']] : lines;
}

function row(palette: Palette, [left, leftColour]: Line = [''], [right, rightColour]: Line = ['']): string {
  const paint = (text: string, colour: Line[1]): string => (colour ? palette[colour](text) : text);
  return `  ${paint(left.padEnd(COLUMN), leftColour)} ${palette.dim('│')} ${paint(right, rightColour)}`.trimEnd();
}

function roundLines({ change, relway, fixed }: Round, before: Round | undefined, palette: Palette): string[] {
  const title = change?.title ?? 'Before any change';
  const [left, right] = [requestLines(relway, before?.relway), requestLines(fixed, before?.fixed)];
  return [
    `${palette.dim('──')} ${palette.bold(title)} ${palette.dim('─'.repeat(WIDTH - 4 - title.length))}`,
    ...Array.from({ length: Math.max(left.length, right.length) }, (_, line) => row(palette, left[line], right[line])),
    row(palette, resultLine(relway), resultLine(fixed)),
  ];
}

function summaryLines(rounds: Round[], { bold }: Palette): string[] {
  const changed = rounds.filter(({ change }) => change);
  const score = (client: 'relway' | 'fixed'): number => changed.filter((round) => succeeded(round[client])).length;
  const refusals = changed.flatMap(({ change, relway: { error } }) => {
    if (!error) return [];
    const code = 'code' in error ? error.code : error.name;
    const sentences = `${code}: ${error.message}`.split(/(?<=\.) (?=\()/);
    const message = sentences.flatMap((sentence) => wrap(sentence, WIDTH - 2)).map((line) => `  ${line}`);
    return ['', `${change?.title}, and relway says:`, ...message];
  });
  return [
    '─'.repeat(WIDTH),
    bold(
      `Of ${changed.length} changes, relway worked after ${score('relway')}, and fixed URLs after ${score('fixed')}.`,
    ),
    ...refusals,
  ];
}

/**
 * Runs the whole demonstration on a server of its own, and prints its table line by line, for 80 columns.
 * A client's failure is part of the table, and is not thrown.
 *
 * @example
 * ```ts
 * import { demonstrateEvolution } from 'relway/demo';
 *
 * await demonstrateEvolution(console.log);
 * ```
 */
export async function demonstrateEvolution(print: (line: string) => void, palette = PLAIN): Promise<Round[]> {
  const printAll = (lines: string[]): void => {
    for (const line of lines) print(line);
  };
  printAll([
    'The server changes while it runs. After each change, the same two clients',
    'create a poll, find it in the list and vote. Shown are their writes, refused',
    "requests and new redirects, and then what the server's data holds.",
    '',
    row(palette, ['relway', 'bold'], ['fixed URLs', 'bold']),
  ]);
  const rounds: Round[] = [];
  for await (const round of playRounds()) {
    printAll(roundLines(round, rounds.at(-1), palette));
    rounds.push(round);
  }
  printAll(summaryLines(rounds, palette));
  return rounds;
}
