import { once } from 'node:events';
import { clearProgress } from './progress.js';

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
  process.stderr.write(`${text}\n`);
}
