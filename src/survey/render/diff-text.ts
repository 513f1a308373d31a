import type { Change } from '../diff/change.js';
import type { MapDiff } from '../diff/diff.js';
import type { Coverage } from '../diff/usage.js';
import { routeText } from '../map/graph.js';
import { asText, escapeLine, PLAIN, type RenderOptions, type TextStyle } from './terminal.js';

/**
 * A diff as the text that `relway diff` prints. It is safe to print to a terminal, and throws nothing.
 *
 * @example
 * ```ts
 * import { diffMaps, readMap, renderDiff } from 'relway/survey';
 *
 * const diff = await diffMaps(await readMap('old.json'), await readMap('new.json'));
 * console.log(renderDiff(diff));
 * ```
 */
export function renderDiff(diff: MapDiff, { style = PLAIN }: RenderOptions = {}): string {
  return asText(diffLines(diff, style));
}

function section(heading: string, lines: string[]): string[] {
  return lines.length > 0 ? [heading, ...lines.map((line) => `  ${escapeLine(line)}`), ''] : [];
}

function diffLines(diff: MapDiff, { bold, red, green, cyan, yellow }: TextStyle): string[] {
  const list = (heading: string, changes: Change[] = []): string[] =>
    section(
      bold(heading),
      changes.map(({ route, message }) => `${routeText(route)}: ${message}`),
    );
  return [
    ...list(red('Breaking'), diff.breaking),
    ...list(green('Added'), diff.added),
    ...list(cyan('Absorbed'), diff.absorbed),
    ...list(yellow('Not checked'), diff.notChecked),
    ...list('Changed, but not used by this client', diff.unused),
    ...(diff.coverage ? coverageLines(diff.coverage, bold) : []),
    totalsOf(diff),
  ];
}

function coverageLines({ exercised, possibly, notExercised }: Coverage, bold: TextStyle['bold']): string[] {
  const total = exercised.length + possibly.length + notExercised.length;
  return [
    ...section(bold('Exercised'), exercised.map(routeText)),
    ...section(bold('Possibly exercised, and judged as used'), possibly.map(routeText)),
    ...section(bold('Not exercised'), notExercised.map(routeText)),
    `Coverage: ${exercised.length} of ${total} rels and actions.`,
  ];
}

function totalsOf({ breaking, added, absorbed, notChecked, unused = [] }: MapDiff): string {
  const counts = Object.entries({ breaking, added, absorbed, 'not used': unused })
    .filter(([, changes]) => changes.length > 0)
    .map(([name, changes]) => `${changes.length} ${name}`);
  const total = breaking.length + added.length + absorbed.length + unused.length;
  const changes =
    total === 0
      ? 'No differences.'
      : `${total.toLocaleString('en-US')} change${total === 1 ? '' : 's'}: ${counts.join(', ')}.`;
  return notChecked.length > 0 ? `${changes} ${notChecked.length} not checked.` : changes;
}
