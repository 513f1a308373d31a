import { messageOf } from '../support/printable.js';
import { note } from './terminal/output.js';
import { styleFor } from './terminal/style.js';
import { escapeLine } from './terminal/text.js';

/** The command line is wrong, as opposed to the work having failed. It makes the exit code 2. */
export class UsageError extends Error {
  override name = 'UsageError';
}

/** The library's advice names its options, and here the same things are flags. */
const ADVICE: [RegExp, string][] = [
  [/connect ECONNREFUSED (\S+?)\.(?= |$)/, '$1 refused the connection (ECONNREFUSED).'],
  [/ is not in "trustedOrigins"\. Add it if you trust it\./, ' is another origin. --trust lets it have them.'],
  [/See also the "unknownFields" option\./, '--force sends it anyway.'],
  [/Select one with where, .*? or use followAll\./, 'Select one with property=value or index=0.'],
  [/Pass params: \{ ([^:]*):.*?\}\./, 'Add $1=… after the rel.'],
  [/"query" adds pairs to any link\./, ''],
  [
    / (?:The "formats" option adds readers|Add one with the "encoders" option|If that is expected, raise limits\.\w+)\./,
    '',
  ],
  [/send\(\) writes without one/, "the shell's send needs none"],
];

function inCommandTerms(error: unknown, omitsTrail: boolean | undefined): string {
  const { outcome, status, trail } = Object(error) as { outcome?: unknown; status?: unknown; trail?: unknown[] };
  const own = omitsTrail && trail?.length ? messageOf(error).replace(/^(.*) \(at .*\)$/s, '$1') : messageOf(error);
  const message = ADVICE.reduce((text, [advice, instead]) => text.replace(advice, instead), own);
  const remarks = [
    outcome === 'unknown' && !message.includes('may have') && 'The server may have applied the write.',
    status === 401 && !message.includes('--trust') && '--bearer, --user or -H gives credentials.',
  ];
  return [message, ...remarks].filter(Boolean).join(' ');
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
  note(`${styleFor(process.stderr).red('error:')} ${where}${escapeLine(inCommandTerms(error, omitsTrail))}`);
  return error instanceof UsageError ? 2 : 1;
}

/** Prints a line on stderr about something that did not stop the work. */
export function warn(message: string): void {
  note(`${styleFor(process.stderr).yellow('warning:')} ${escapeLine(message)}`);
}
