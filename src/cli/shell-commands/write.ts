import { exactData } from '../../explore/exact.js';
import type { Place } from '../../explore/place.js';
import { statusText } from '../../explore/screen.js';
import { escapeLine } from '../../explore/text.js';
import { toCurl } from '../../explore/write/curl.js';
import { differences } from '../../explore/write/differences.js';
import { type Preview, previewLines } from '../../explore/write/preview.js';
import { isReadOnly, type Write } from '../../explore/write/write.js';
import { ConflictError } from '../../index.js';
import type { WriteFlags } from '../input/write-flags.js';
import { type Arguments, HEADER_FLAG, headersIn } from '../shell/command.js';
import type { Shell } from '../shell/shell.js';
import { Cancelled } from '../terminal/keyboard.js';
import { note, print } from '../terminal/output.js';
import { styleFor } from '../terminal/style.js';
import { wrapAll } from '../view/body.js';
import { differenceLines } from '../view/differences.js';
import { goBack } from './move.js';

// What the commands that write share.

const MAX_PREVIEW_LINES = 14;

export const WRITE_FLAGS = {
  '--yes': 'send it without asking',
  '--dry-run': 'print it as a curl command, and do not send it',
  '--no-wait': 'do not wait for work that the server finishes later',
  ...HEADER_FLAG,
};

export const FORCE_FLAG = { '--force': 'send values that the form does not allow' };

export function writeFlags(shell: Shell, { flags }: Arguments): WriteFlags {
  return {
    yes: flags.has('--yes') || shell.flags.yes,
    dryRun: flags.has('--dry-run'),
    force: flags.has('--force'),
    wait: !flags.has('--no-wait'),
    ifMatch: flags.has('--if-match'),
    headers: headersIn(flags),
  };
}

function showRequest(shell: Shell, request: Preview): void {
  const { bold, dim } = styleFor(process.stderr);
  let count = 0;
  for (const line of wrapAll(previewLines(request, shell.redact), shell.canvas.width - 2)) {
    if (++count > MAX_PREVIEW_LINES) {
      note(dim('  … --dry-run shows all of it'));
      break;
    }
    note(`  ${count === 1 ? bold(line) : line}`);
  }
}

/** Whether to send a write. A dry run prints it instead, and at a terminal an unsafe one is shown and asked about. */
async function isApproved(shell: Shell, from: Place, write: Write, { yes, dryRun }: WriteFlags): Promise<boolean> {
  const isDryRun = dryRun || (shell.flags.dryRun && !isReadOnly(write));
  const keyboard = yes || isReadOnly(write) ? undefined : shell.keyboard;
  if (!isDryRun && !keyboard) return true;
  const request = await shell.load((call) => shell.walk.preview(from, write, call));
  if (isDryRun) print(toCurl(request, shell.connection, shell.redact));
  else showRequest(shell, request);
  shell.warnings.showForWrite(request.warnings);
  if (isDryRun) return false;
  if (await keyboard?.confirm('Send it?')) return true;
  throw new Cancelled();
}

/** Sends a write once it is approved, and shows what it led to. */
export async function makeWrite(shell: Shell, from: Place, write: Write, flags: WriteFlags): Promise<void> {
  if (!(await isApproved(shell, from, write, flags))) return;
  const { walk } = shell;
  const { answer, place } = await shell.load((call) => walk.write(from, write, call), 'Sending');
  shell.warnings.showForWrite(answer.warnings);
  if (place) {
    // The answer is often the same resource in its new state, which is no new place.
    if (!isReadOnly(write) && answer.self !== undefined && answer.self === shell.here.self) walk.places.pop();
    return shell.arrive(place);
  }
  const location = answer.headers.get('location');
  const status = styleFor(process.stderr).green(statusText(answer.status));
  shell.announce(`${status}${location ? `  ${escapeLine(shell.redact(location))}` : ''}`);
  const now = await shell.load((call) => walk.upToDate(shell.place, call));
  if (!now) return goBack(shell);
  shell.replace(now);
  shell.show();
}

/** Whether a conditional write failed because someone else had changed the resource. */
export const isEditConflict = (error: unknown): boolean => error instanceof ConflictError && error.status === 412;

/** After a conflict, reads the place again and shows how it differs from what the user had seen. */
export async function showOthersChanges(shell: Shell, seen: Place): Promise<Place | undefined> {
  // The conflict is the error to report, also if the resource cannot be read now.
  const now = await shell.load((call) => shell.walk.refresh(seen, call)).catch(() => undefined);
  if (!now) return undefined;
  shell.replace(now);
  const changes = differences(exactData(seen.resource), exactData(now.resource));
  const lines = differenceLines(changes, { ...shell.canvas, style: styleFor(process.stderr) });
  note([`Someone else has changed it since you read it${lines.length > 0 ? ':' : '.'}`, ...lines].join('\n'));
  return now;
}
