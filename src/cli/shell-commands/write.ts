import type { Resource } from '../../index.js';
import { isSafeMethod } from '../../support/http-syntax.js';
import { tryRequestUrl } from '../../support/url.js';
import type { Arguments } from '../shell/command.js';
import type { Place } from '../shell/place.js';
import type { Shell } from '../shell/shell.js';
import { Cancelled } from '../terminal/keyboard.js';
import { note, print } from '../terminal/output.js';
import { styleFor } from '../terminal/style.js';
import { escapeLine } from '../terminal/text.js';
import { wrapAll } from '../view/body.js';
import { statusText } from '../view/screen.js';
import { refuseWebPage } from '../walk/follow.js';
import type { Move } from '../walk/journal.js';
import { toCurl } from '../write/curl.js';
import type { WriteFlags } from '../write/options.js';
import { type Preview, previewLines } from '../write/preview.js';
import { retreat, upToDate } from './move.js';

// What `do` and `send` share.

const MOST_PREVIEWED = 14;

export const WRITE_FLAGS = {
  '--yes': 'send it without asking',
  '--dry-run': 'print it as a curl command, and do not send it',
  '--no-wait': 'do not wait for work that the server finishes later',
};

export function writeFlags(shell: Shell, flags: Arguments['flags']): WriteFlags {
  return {
    yes: flags.has('--yes') || shell.flags.yes,
    dryRun: flags.has('--dry-run'),
    force: flags.has('--force'),
    wait: !flags.has('--no-wait'),
  };
}

/** Whether to send a request. A dry run prints it instead, and an unsafe one is shown and asked about. */
export async function isApproved(shell: Shell, request: Preview, { yes, dryRun }: WriteFlags): Promise<boolean> {
  const isSafe = isSafeMethod(request.method);
  if (dryRun || (shell.flags.dryRun && !isSafe)) {
    print(toCurl(request, shell.connection, shell.redact));
    return false;
  }
  if (isSafe || yes || !shell.keyboard) return true;
  const { bold, dim } = styleFor(process.stderr);
  let count = 0;
  for (const line of wrapAll(previewLines(request, shell.redact), shell.canvas.width - 2)) {
    if (++count > MOST_PREVIEWED) {
      note(dim('  … --dry-run shows all of it'));
      break;
    }
    note(`  ${count === 1 ? bold(line) : line}`);
  }
  if (await shell.keyboard.confirm('Send it?')) return true;
  throw new Cancelled();
}

/** Goes to what a write led to. With no body there is nothing to go to, so the place is shown as it is now. */
export async function showResult(
  shell: Shell,
  from: Place,
  move: Move,
  label: string,
  method: string,
  result: Resource,
): Promise<void> {
  // Some servers answer a DELETE with what they deleted, which is no place to be either.
  const isDeleted = method === 'DELETE' && result.self !== undefined && result.self === from.resource.self;
  if (isDeleted || (result.format === 'empty' && !isSafeMethod(method))) {
    shell.journal.record(move);
    const { green } = styleFor(process.stderr);
    const location = result.headers.get('location');
    shell.announce(`${green(statusText(result.status))}${location ? `  ${escapeLine(shell.redact(location))}` : ''}`);
    const now = await upToDate(shell, shell.place);
    if (!now) return retreat(shell);
    shell.replace(now);
    return shell.show();
  }
  const self = tryRequestUrl(result.self);
  const url = method === 'GET' ? result.url : self;
  const known = shell.places.findLast(
    ({ resource }) => method !== 'GET' && self !== undefined && resource.self === self,
  );
  const place = shell.record(
    move,
    result,
    known?.trail ?? [...from.trail, label],
    known?.route ?? (url === undefined ? undefined : { start: url, steps: [] }),
  );
  refuseWebPage(result, shell.redact);
  // The answer is often the same resource in its new state, which is no new place.
  if (known === shell.place) shell.places.pop();
  shell.arrive(place);
}
