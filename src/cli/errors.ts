import { messageOf } from '../model/errors.js';
import { note } from './terminal/output.js';
import { styleFor } from './terminal/style.js';
import { escapeLine } from './terminal/text.js';

/** The command line is wrong, as opposed to the work having failed. It makes the exit code 2. */
export class UsageError extends Error {
  override name = 'UsageError';
}

/** Prints an error as one line on stderr, with no stack, and gives the exit code that goes with it. */
export function report(error: unknown): 1 | 2 {
  note(`${styleFor(process.stderr).red('error:')} ${escapeLine(messageOf(error))}`);
  return error instanceof UsageError ? 2 : 1;
}

/** Prints a line on stderr about something that did not stop the work. */
export function warn(message: string): void {
  note(`${styleFor(process.stderr).yellow('warning:')} ${escapeLine(message)}`);
}
