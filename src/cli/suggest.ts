import { nearestFirst } from '../support/nearest.js';

/** The name that a typed word is a typo of, if one is close enough. */
export function closeName(typed: string, names: string[]): string | undefined {
  const word = typed.toLowerCase();
  const started = names.filter((name) => word.length > 1 && name.startsWith(word));
  if (started.length === 1) return started[0];
  return nearestFirst(word, names).find((name) => isWithin(word.length > 4 ? 2 : 1, word, name.toLowerCase()));
}

/** Whether so many letters added, dropped, changed or swapped turn one word into the other. */
function isWithin(edits: number, a: string, b: string): boolean {
  if (a === b) return true;
  if (a[0] === b[0]) return isWithin(edits, a.slice(1), b.slice(1));
  if (edits === 0) return false;
  const isSwap = a[0] === b[1] && a[1] === b[0];
  const skips: [number, number][] = [[1, 0], [0, 1], isSwap ? [2, 2] : [1, 1]];
  return skips.some(([i, j]) => isWithin(edits - 1, a.slice(i), b.slice(j)));
}
