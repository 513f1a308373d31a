import type { Bookmark, Resource } from '../../index.js';
import { styleFor } from '../terminal/style.js';
import { cut, sizeOf, widthOf } from '../terminal/width.js';
import { spell } from '../view/table.js';
import type { Move } from '../walk/journal.js';

/** Where the shell is, and how it got there. */
export interface Place {
  resource: Resource;
  move: Move;
  /** The rels and actions on the way, for the prompt. */
  trail: string[];
  /** The way back here, for a bookmark. Undefined for an answer that has no address. */
  route: Omit<Bookmark, 'version'> | undefined;
  /** How many writes had been sent when it was read. After another, it may be out of date. */
  writes: number;
}

const SEPARATOR = ' › ';

/** The trail, with its start left out when it would take more than half a line. */
export function promptFor({ trail }: Place): string {
  const room = Math.floor(Math.min(sizeOf(process.stdout).width, 160) / 2) + 8;
  const labels = withRepeatsCounted(trail).map((label) => cut(spell(label), room - 6));
  while (labels.length > 2 && widthOf(labels.join(SEPARATOR)) > room) labels.splice(0, 2, '…');
  return `${styleFor(process.stdout).cyan(labels.join(SEPARATOR))}> `;
}

function withRepeatsCounted(trail: string[]): string[] {
  const runs: [label: string, count: number][] = [];
  for (const label of trail) {
    const last = runs.at(-1);
    if (last?.[0] === label) last[1]++;
    else runs.push([label, 1]);
  }
  return runs.map(([label, count]) => (count > 1 ? `${label}×${count}` : label));
}
