import { escapeLine } from '../../explore/text.js';
import { canDraw, styleFor } from './style.js';

const FRAMES = '⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏';
const TICK = 100;
// Quick work shows nothing, so that it does not flicker.
const QUIET_TICKS = 2;

let isDrawn = false;

/** Wipes the progress line, so that other output does not land in it. It comes back by itself. */
export function clearProgress(): void {
  if (isDrawn) process.stderr.write('\r\x1b[K');
  isDrawn = false;
}

/** Runs work, and while it is slow shows a spinner on a terminal's stderr. The work may `update` the label. */
export async function withProgress<T>(
  label: string,
  work: (update: (label: string) => void) => PromiseLike<T>,
): Promise<T> {
  let text = label;
  let ticks = 0;
  const draw = (): void => {
    if (++ticks <= QUIET_TICKS) return;
    const line = `${FRAMES[ticks % FRAMES.length]} ${escapeLine(text)}`.slice(0, (process.stderr.columns || 80) - 1);
    process.stderr.write(`\r${styleFor(process.stderr).dim(line)}\x1b[K`);
    isDrawn = true;
  };
  const timer = canDraw(process.stderr) ? setInterval(draw, TICK).unref() : undefined;
  try {
    return await work((next) => {
      text = next;
    });
  } finally {
    clearInterval(timer);
    clearProgress();
  }
}
