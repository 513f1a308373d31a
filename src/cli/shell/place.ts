import { type Place, runsOf } from '../../explore/place.js';
import { styleFor } from '../terminal/style.js';
import { cut, sizeOf, widthOf } from '../terminal/width.js';
import { spell } from '../view/table.js';

const SEPARATOR = ' › ';

/** The trail, with its start left out when it would take more than half a line. */
export function promptFor({ trail }: Place): string {
  const room = Math.floor(Math.min(sizeOf(process.stdout).width, 160) / 2) + 8;
  const labels = withRepeatsCounted(trail).map((label) => cut(spell(label), room - 6));
  while (labels.length > 2 && widthOf(labels.join(SEPARATOR)) > room) labels.splice(0, 2, '…');
  return `${styleFor(process.stdout).cyan(labels.join(SEPARATOR))}> `;
}

function withRepeatsCounted(trail: string[]): string[] {
  return runsOf(trail).map(([label, count]) => (count > 1 ? `${label}×${count}` : label));
}
