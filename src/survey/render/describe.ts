import type { TrailStep } from '../../index.js';
import { isPagingRel, isSelfRel } from '../../support/rel-names.js';
import { isNeeded, routesOf, routeText, shortText, transitionsOf } from '../map/graph.js';
import {
  type ApiMap,
  type MappedAction,
  type MappedField,
  type MappedKind,
  type MappedRel,
  type Named,
  type Shape,
  SKIP_REASONS,
} from '../map/model.js';

// The wording that every output format shares. Each format escapes it in its own way.

/** A kind's formats, classes and profile. */
export function kindNotes({ classes = [], profile, formats, partial }: MappedKind): string[] {
  return [
    ...formats,
    ...(classes.length > 0 ? [`class ${classes.join(' ')}`] : []),
    ...(profile === undefined ? [] : [`profile ${profile}`]),
    ...(partial ? ['from embedded copies only'] : []),
  ];
}

/** `name?` when only some samples had it. */
export const nameText = ({ name, sometimes }: Named): string => (sometimes ? `${name}?` : name);

function shapeText({ types, properties, values, items }: Shape): string {
  const spell = (type: string): string => {
    if (type === 'array') return `[${items ? shapeText(items) : ''}]`;
    if (type !== 'object') return type;
    const members = (properties ?? []).map((property) => `${nameText(property)}: ${shapeText(property)}`);
    return `{${[...members, ...(values ? [`*: ${shapeText(values)}`] : [])].join(', ')}}`;
  };
  return types.map(spell).join(' | ');
}

/** The properties of `data` with their types, or else one row for all of it. */
export function dataRows({ data }: MappedKind): [string, string][] {
  if (data.types.join() !== 'object') return [['(data)', shapeText(data)]];
  const rows = (data.properties ?? []).map((one): [string, string] => [nameText(one), shapeText(one)]);
  return data.values ? [...rows, ['*', shapeText(data.values)]] : rows;
}

export function relNotes({ list, as = [], variables = [], unvisited }: MappedRel): string[] {
  return [
    ...(list ? ['list'] : []),
    ...(as.includes('embedded') ? ['embedded'] : []),
    ...(variables.length > 0 ? [`takes ${variables.join(', ')}`] : []),
    ...(unvisited ? ['not visited'] : []),
  ];
}

export const requestText = ({ methods, encodings = [] }: MappedAction): string =>
  [methods.join(' or '), encodings.join(' or ')].filter(Boolean).join(' ');

export const fieldText = (field: MappedField): string =>
  `${nameText(field)}: ${field.type}${isNeeded(field) ? ', required' : ''}`;

/** A line under a heading of the report, with the route to its subject. */
interface Remark {
  route: string;
  text: string;
}

const HEADINGS = {
  'format-off': 'Formats that are off',
  'broken-link': 'Broken links',
  deprecated: 'Deprecations',
  'spec-violation': 'Spec violations',
};

/** The problems and what was not visited, under their headings. */
export function remarksOf(map: ApiMap): [string, Remark[]][] {
  const routes = [...routesOf(map)];
  const problems = Object.entries(HEADINGS).map(([wanted, heading]): [string, Remark[]] => [
    heading,
    routes.flatMap(([{ name }, trail]) =>
      map.problems
        .filter(({ code, kind }) => code === wanted && kind === name)
        .map(({ message }) => ({ route: routeText(trail), text: message })),
    ),
  ]);
  const unvisited = routes.flatMap(([kind, trail]) =>
    transitionsOf(kind).flatMap(({ step, transition: { unvisited, requiredVariables } }) => {
      if (unvisited === undefined || unvisited === 'broken') return [];
      const isVariable = unvisited === 'needs-values' && requiredVariables;
      const text = isVariable
        ? `it needs the template variable ${requiredVariables.join(', ')}`
        : SKIP_REASONS[unvisited];
      return { route: routeText([...trail, step]), text };
    }),
  );
  return [...problems, ['Not visited', unvisited] as [string, Remark[]]].filter(([, remarks]) => remarks.length > 0);
}

export function totalsOf({ kinds, problems }: ApiMap): string {
  const rel = kinds.flatMap(({ rels }) => rels.filter(({ name }) => !isSelfRel(name)));
  const lists = { kind: kinds, rel, action: kinds.flatMap(({ actions }) => actions), problem: problems };
  const counts = Object.entries(lists).map(([noun, { length }]) => `${length} ${noun}${length === 1 ? '' : 's'}`);
  return `${counts.join(', ')}.`;
}

export const BUDGET_NOTICE = 'The crawl ended at its page budget, so this map is not complete.';

/** One arrow of a diagram. */
interface Arrow {
  from: string;
  to: string;
  label: string;
}

/** An arrow for each two kinds that are connected. Loops by `self`, paging or a search would only be clutter. */
export function arrowsOf({ kinds }: ApiMap): Arrow[] {
  const isClutter = ({ rel }: TrailStep): boolean => rel === undefined || isSelfRel(rel) || isPagingRel(rel);
  return kinds.flatMap((kind) => {
    const transitions = transitionsOf(kind);
    return [...new Set(transitions.flatMap(({ transition }) => transition.to ?? []))].flatMap((to) => {
      const steps = transitions.filter(
        ({ step, transition }) => transition.to?.includes(to) && !(to === kind.name && isClutter(step)),
      );
      return steps.length > 0
        ? { from: kind.name, to, label: [...new Set(steps.map(({ step }) => shortText(step)))].join(', ') }
        : [];
    });
  });
}
