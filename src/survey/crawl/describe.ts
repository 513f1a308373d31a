import { withoutUndefined } from '../../support/values.js';
import { flag, groupBy, sortedByName, sortedSet, unlessEmpty } from '../lists.js';
import type {
  MappedAction,
  MappedField,
  MappedKind,
  MappedRel,
  Named,
  Omissions,
  SkipReason,
  Transition,
} from '../map/model.js';
import { isPattern } from '../map/names.js';
import type { Edge, Group } from './group.js';
import { dataShapeOf } from './outline.js';
import type { Paths } from './paths.js';
import { reasonsOf } from './problems.js';
import { membersOf, type Sample, SECTIONS, type Section } from './sample.js';
import { statesOf, statesWith } from './states.js';

type Presence = Omit<Named, 'name'>;

interface Context {
  names: Map<Group, string>;
  paths: Paths;
}

/** Describes the structure of a group's samples. None of their values goes into the map. */
export function describeKind(group: Group, context: Context): MappedKind {
  const samples = [...group.samples];
  const presenceOf = presenceIn(group);
  const data = dataShapeOf(samples.map((sample) => sample.data));
  data.properties &&= data.properties.map(({ name, sometimes: _, ...shape }) =>
    withoutUndefined({ name, ...presenceOf('properties', name), ...shape }),
  );
  const rels = group.edges.filter(({ step }) => step.rel !== undefined);
  const actions = group.edges.filter(({ step }) => step.action !== undefined);
  const hasUnreadWhole = ({ sources }: Edge): boolean =>
    [...sources.keys()].some(({ copy, url, skipReason }) => copy && group.samples.has(copy) && (url ?? skipReason));
  return withoutUndefined({
    name: context.names.get(group) as string,
    classes: unlessEmpty(group.label.classes),
    profile: group.label.profile,
    formats: formatsOf(group),
    partial: flag(samples.every(({ isCopy }) => isCopy) && [...group.incoming].some(hasUnreadWhole)),
    states: statesOf(group.bestSamples),
    data,
    rels: sortedByName(rels.map((edge) => describeRel(edge, presenceOf('rels', edge.name), context))),
    actions: sortedByName(actions.map((edge) => describeAction(edge, presenceOf('actions', edge.name), context))),
  });
}

/** A HAL-FORMS resource with no forms reads as HAL, so `hal` is dropped if the kind also has `hal-forms`. */
function formatsOf({ bestSamples }: Group): string[] {
  const formats = sortedSet(bestSamples.map(({ format }) => format));
  return formats.filter((format) => format !== 'hal' || !formats.includes('hal-forms'));
}

/**
 * Tells whether only some samples have a member. A copy may be a summary, so it is compared only with the other
 * copies along the same rel, and whole resources only with each other.
 */
function presenceIn(group: Group): (section: Section, name: string) => Presence {
  const comparableSets = [
    [...group.samples].filter(({ isCopy }) => !isCopy),
    ...[...group.incoming].map((edge) => copiesAlong(edge).filter((copy) => group.samples.has(copy))),
  ].filter((set) => set.length > 1);
  return (section, name) => {
    const varies = (set: Sample[]): boolean => new Set(set.map((one) => membersOf(one, section).has(name))).size > 1;
    if (section !== 'properties' && isPattern(name)) return { sometimes: true };
    return comparableSets.some(varies)
      ? { sometimes: true, inStates: statesWith([...group.samples], section, name) }
      : {};
  };
}

function copiesAlong({ sources }: Edge): Sample[] {
  return [...sources.keys()].flatMap(({ copy }) => copy ?? []);
}

function describeTransition(edge: Edge, { sometimes, inStates }: Presence, { names, paths }: Context): Transition {
  const targets = [...edge.sources.keys()];
  const groups = edge.isSelf ? [edge.from] : [...edge.groups];
  return {
    name: edge.name,
    sometimes: flag(sometimes || (edge.isPaging && groups.includes(edge.from))),
    inStates: edge.isPaging || edge.isList ? undefined : inStates,
    paths: unlessEmpty(paths.of(edge)),
    variables: unlessEmpty(sortedSet(targets.flatMap(({ variables }) => variables))),
    requiredVariables: unlessEmpty(sortedSet(targets.flatMap(({ requiredVariables }) => requiredVariables))),
    to: unlessEmpty(sortedSet(groups.map((group) => names.get(group) as string))),
    unvisited: unvisited(edge),
  };
}

function unvisited(edge: Edge): SkipReason | undefined {
  if (edge.isSelf || (edge.read.size > 0 && edge.groups.size > 0)) return undefined;
  return edge.sources.size === 0 ? 'empty' : sortedSet(reasonsOf(edge))[0];
}

function describeRel(edge: Edge, presence: Presence, context: Context): MappedRel {
  const uris = [...edge.from.samples].flatMap(({ rels }) => rels.get(edge.name)?.uri ?? []);
  return withoutUndefined({
    ...describeTransition(edge, presence, context),
    uri: sortedSet(uris)[0],
    list: flag(edge.isList),
    as: unlessEmpty(sortedSet([...edge.sources.keys()].map(({ copy }) => (copy ? 'embedded' : 'linked')))),
    copiesOmit: omissionsOf(edge),
  });
}

/** The members that the whole resources along a rel have, and that all their embedded copies lack. */
function omissionsOf(edge: Edge): Omissions | undefined {
  const copies = copiesAlong(edge);
  const wholes = [...edge.read].filter(([{ copy }]) => copy).map(([, whole]) => whole);
  const entries = SECTIONS.map((section) => {
    const names = sortedSet(wholes.flatMap((whole) => [...membersOf(whole, section).keys()]));
    return [section, names.filter((name) => !copies.some((copy) => membersOf(copy, section).has(name)))] as const;
  }).filter(([, names]) => names.length > 0);
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

function describeAction(edge: Edge, presence: Presence, context: Context): MappedAction {
  const forms = [...edge.from.samples].flatMap(({ actions }) => actions.get(edge.name) ?? []);
  const fields = groupBy(
    forms.flatMap(({ fields }) => fields),
    ({ name }) => name,
  );
  return withoutUndefined({
    ...describeTransition(edge, presence, context),
    methods: sortedSet(forms.map(({ method }) => method)),
    encodings: unlessEmpty(sortedSet(forms.flatMap(({ encoding }) => encoding ?? []))),
    fields: sortedByName([...fields].map(([name, seen]) => describeField(name, seen, forms.length))),
    open: flag(forms.some(({ isOpen }) => isOpen)),
  });
}

function describeField(name: string, seen: MappedField[], forms: number): MappedField {
  const types = sortedSet(seen.map(({ type }) => type));
  const required = seen.filter((field) => field.required);
  return withoutUndefined({
    name,
    sometimes: flag(seen.length < forms || isPattern(name)),
    type: types.find((type) => type !== 'hidden') ?? 'hidden',
    required: flag(required.length > 0),
    prefilled: flag(required.length > 0 && required.every(({ prefilled }) => prefilled)),
    multiple: flag(seen.some(({ multiple }) => multiple)),
    choices: flag(seen.some(({ choices }) => choices)),
  });
}
