import type { ApiMap, MappedKind, MappedRel } from '../../survey/index.js';
import { isSelfRel, routesOf, routeText } from '../../survey/map/graph.js';
import {
  BUDGET_NOTICE,
  dataRows,
  fieldText,
  nameText,
  relNotes,
  remarksOf,
  requestText,
  totalsOf,
  traitsOf,
} from '../../survey/render/describe.js';
import type { Style } from '../terminal/style.js';
import { escapeLine } from '../terminal/text.js';

type Paint = Pick<Style, 'bold' | 'dim' | 'yellow'>;

const UNPAINTED: Paint = { bold: String, dim: String, yellow: String };
const leadsTo = ({ to }: Pick<MappedRel, 'to'>): string => (to ? ` -> ${to.join(' or ')}` : '');

function membersOf(kind: MappedKind): [string, string[]][] {
  const rels = kind.rels
    .filter(({ name }) => !isSelfRel(name))
    .map((rel) => `${nameText(rel)}${leadsTo(rel)}${relNotes(rel).length > 0 ? ` (${relNotes(rel).join('; ')})` : ''}`);
  const actions = kind.actions.flatMap((action) => [
    `${nameText(action)}  ${requestText(action)}${leadsTo(action)}`,
    ...action.fields.map((field) => `  ${fieldText(field)}`),
  ]);
  return [
    ['data', dataRows(kind).map((row) => row.join(': '))],
    ['rels', rels],
    ['actions', actions],
  ];
}

/** Each kind with its members, the nearest to the root first. */
export function kindLines(map: ApiMap, { bold, dim }: Paint = UNPAINTED): string[] {
  return [...routesOf(map)].flatMap(([kind, trail]) => [
    `${bold(escapeLine(kind.name))}  ${dim(escapeLine(`at ${routeText(trail)} (${traitsOf(kind).join(', ')})`))}`,
    ...membersOf(kind).flatMap(([heading, lines]) =>
      lines.map((line, index) => `  ${dim((index === 0 ? heading : '').padEnd(8))} ${escapeLine(line)}`),
    ),
    '',
  ]);
}

/** The problems, what was not visited, and the totals. */
export function summaryLines(map: ApiMap, { bold, yellow }: Paint = UNPAINTED): string[] {
  return [
    ...remarksOf(map).flatMap(([heading, remarks]) => [
      bold(yellow(heading)),
      ...remarks.map(({ route, text }) => `  ${escapeLine(`${route}: ${text}`)}`),
      '',
    ]),
    totalsOf(map),
    ...(map.endedAtBudget ? [yellow(BUDGET_NOTICE)] : []),
  ];
}
