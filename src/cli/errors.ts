import { escapeLine } from '../explore/text.js';
import { RelwayError, type Remedy } from '../index.js';
import { messageOf } from '../support/printable.js';
import { originOf } from '../support/url.js';
import { note } from './terminal/output.js';
import { styleFor } from './terminal/style.js';

/** The command line is wrong, as opposed to the work having failed. It makes the exit code 2. */
export class UsageError extends Error {
  override name = 'UsageError';
}

/** What `--formats` calls the formats that are built in but off. */
const FORMAT_NAMES = new Map([
  ['application/vnd.api+json', 'json-api'],
  ['application/vnd.collection+json', 'collection-json'],
  ['application/xhtml+xml', 'html'],
  ['text/html', 'html'],
]);

/** The library's advice names its options and methods. Here the same remedies are flags and commands. */
const ADVICE: Partial<Record<Remedy, (error: RelwayError) => string | undefined>> = {
  trustedOrigins: ({ url }) => `${url ? originOf(url) : 'That'} is another origin. --trust lets it have them.`,
  unknownFields: () => '--force sends it anyway.',
  params: ({ faults = [] }) => faults[0] && `Add ${faults.map(({ field }) => `${field}=…`).join(' ')} after the rel.`,
  select: () => 'Select one with property=value or index=0.',
  send: ({ code }) =>
    code === 'ACTION_NOT_FOUND'
      ? "--discover, or the shell's discover, looks for more. --set needs no action, and the shell's send needs none."
      : "The shell's send replaces it whole.",
  formats: ({ mediaType = '' }) => {
    const name = FORMAT_NAMES.get(mediaType);
    return name ? `--formats ${name} turns it on.` : '--formats takes the path of a module that reads it.';
  },
  refresh: () => "--fetch, or the shell's refresh, reads the whole resource.",
};

const hints = new WeakMap<object, string>();

/** Gives an error a sentence of advice that only the command knows. `report` prints it after the message. */
export function setHint(error: object, hint: string): void {
  hints.set(error, hint);
}

function sentencesOf(error: unknown): (string | false | undefined)[] {
  if (!(error instanceof RelwayError)) return [messageOf(error), hints.get(Object(error))];
  const { summary, remedy, outcome, option, available } = error;
  const doubt = outcome === 'unknown' && !summary.includes('may have') && 'The server may have applied the write.';
  return [
    summary,
    doubt,
    remedy && ADVICE[remedy]?.(error),
    option === 'action' && available && '--action names one.',
    hints.get(error),
  ];
}

function trailOf(error: unknown): string | undefined {
  if (!(error instanceof RelwayError) || error.trail.length === 0) return undefined;
  return `(at ${error.trail.map(({ rel, action }) => rel ?? `${action}()`).join(' > ')})`;
}

/** Where an error arose. */
interface Context {
  /** The line of a script. */
  line?: number;
  /** The prompt shows the trail already. */
  omitsTrail?: boolean;
}

/** Prints an error as one line on stderr, with no stack, and gives the exit code that goes with it. */
export function report(error: unknown, { line, omitsTrail }: Context = {}): 1 | 2 {
  const where = line === undefined ? '' : `line ${line}: `;
  const message = [...sentencesOf(error), !omitsTrail && trailOf(error)].filter(Boolean).join(' ');
  note(`${styleFor(process.stderr).red('error:')} ${where}${escapeLine(message)}`);
  return error instanceof UsageError ? 2 : 1;
}

/** Prints a line on stderr about something that did not stop the work. */
export function warn(message: string): void {
  note(`${styleFor(process.stderr).yellow('warning:')} ${escapeLine(message)}`);
}
