import { type Change, type Coverage, diffMaps, type MapDiff } from '../../survey/index.js';
import { routeText } from '../../survey/map/graph.js';
import { report } from '../errors.js';
import { print } from '../terminal/output.js';
import { type Style, styleFor } from '../terminal/style.js';
import { counted, escapeLine, safeJson } from '../terminal/text.js';
import { type CrawlFlags, loadMap } from './source.js';

interface DiffFlags extends CrawlFlags {
  used?: string;
  json?: boolean;
}

/** `relway diff`. Exit code 1 means a breaking change and nothing else, so any failure gives 2. */
export async function diffCommand(before: string, after: string, flags: DiffFlags): Promise<void> {
  try {
    const diff = await diffMaps(await loadMap(before, flags), await loadMap(after, flags), { used: flags.used });
    process.exitCode = diff.breaking.length > 0 ? 1 : 0;
    print(flags.json ? safeJson(diff, 2) : diffLines(diff, styleFor(process.stdout)).join('\n'));
  } catch (error) {
    report(error);
    process.exitCode = 2;
  }
}

function section(heading: string, lines: string[]): string[] {
  return lines.length > 0 ? [heading, ...lines.map((line) => `  ${escapeLine(line)}`), ''] : [];
}

function diffLines(diff: MapDiff, { bold, red, green, cyan, yellow }: Style): string[] {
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
    verdictOf(diff),
  ];
}

function coverageLines({ exercised, possibly, notExercised }: Coverage, bold: Style['bold']): string[] {
  const total = exercised.length + possibly.length + notExercised.length;
  return [
    ...section(bold('Exercised'), exercised.map(routeText)),
    ...section(bold('Possibly exercised, and judged as used'), possibly.map(routeText)),
    ...section(bold('Not exercised'), notExercised.map(routeText)),
    `Coverage: ${exercised.length} of ${total} rels and actions.`,
  ];
}

function verdictOf({ breaking, added, absorbed, notChecked, unused = [] }: MapDiff): string {
  const counts = Object.entries({ breaking, added, absorbed, 'not used': unused })
    .filter(([, changes]) => changes.length > 0)
    .map(([name, changes]) => `${changes.length} ${name}`);
  const total = breaking.length + added.length + absorbed.length + unused.length;
  const changes = total === 0 ? 'No differences.' : `${counted(total, 'change')}: ${counts.join(', ')}.`;
  return notChecked.length > 0 ? `${changes} ${notChecked.length} not checked.` : changes;
}
