import { once } from 'node:events';
import { hideValues } from '../../support/secrets.js';
import { clearProgress } from './progress.js';

const secrets = new Set<string>();

/** Hides a value on stderr. The library knows a header's secret only if the header's name looks secret. */
export function hideInNotes(secret: string): void {
  secrets.add(secret);
}

/** Writes a result and a line break to stdout. The text must be escaped already. */
export function print(text: string): void {
  if (process.stdout.isTTY) clearProgress();
  process.stdout.write(`${text}\n`);
}

/** Waits until stdout has room, so that a slow reader does not make a stream of results pile up in memory. */
export async function drained(): Promise<void> {
  if (process.stdout.writableNeedDrain) await once(process.stdout, 'drain');
}

/** Writes anything that is not a result, and a line break, to stderr. The text must be escaped already. */
export function note(text: string): void {
  clearProgress();
  process.stderr.write(`${hideValues(text, [...secrets])}\n`);
}
