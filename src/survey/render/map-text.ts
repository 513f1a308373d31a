import { isSelfRel } from '../../support/rel-names.js';
import { routesOf, routeText } from '../map/graph.js';
import type { ApiMap, MappedKind, MappedRel } from '../map/model.js';
import {
  BUDGET_NOTICE,
  dataRows,
  fieldText,
  kindNotes,
  nameText,
  relNotes,
  remarksOf,
  requestText,
  totalsOf,
} from './describe.js';
import { escapeLine, type TextStyle } from './terminal.js';

const leadsTo = ({ to }: Pick<MappedRel, 'to'>): string => (to ? ` -> ${to.join(' or ')}` : '');

function sectionsOf(kind: MappedKind): [string, string[]][] {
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
export function kindLines(map: ApiMap, { bold, dim }: TextStyle): string[] {
  return [...routesOf(map)].flatMap(([kind, trail]) => [
    `${bold(escapeLine(kind.name))}  ${dim(escapeLine(`at ${routeText(trail)} (${kindNotes(kind).join(', ')})`))}`,
    ...sectionsOf(kind).flatMap(([heading, lines]) =>
      lines.map((line, index) => `  ${dim((index === 0 ? heading : '').padEnd(8))} ${escapeLine(line)}`),
    ),
    '',
  ]);
}

/** The problems, what was not visited, and the totals. */
export function summaryLines(map: ApiMap, { bold, yellow }: TextStyle): string[] {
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
