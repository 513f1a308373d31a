// A map is made from samples. A member that only one map has may be due to other data, and then it is no change.
import type { TrailStep } from '../../index.js';
import type { MapIndex } from '../map/map-index.js';
import type { MappedKind, MappedRel, Named } from '../map/model.js';
import { namesAState } from '../map/names.js';
import { ONLY_SOME_HAVE_IT } from './change.js';
import { propertyBehind } from './property-behind.js';

/** How other data would explain a member that seems removed, or added. Undefined means that it really is. */
export type Explanations = Record<'removed' | 'added', (member: Named) => string | undefined>;

/** A kind, and the map that it is in. */
interface Side {
  kind: MappedKind;
  map: MapIndex;
}

/** Where a pair of kinds is in the API. */
interface Position {
  /** The step that leads to the kinds. The root has none. */
  step: TrailStep | undefined;
  isListMember: boolean;
}

/** A member that every sample had, in more states than this, is taken not to depend on the state. */
const FEW_STATES = 2;

/** Whether neither kind's classes include the other's, as with two states or two subtypes. */
export function differInClass({ classes: was = [] }: MappedKind, { classes: is = [] }: MappedKind): boolean {
  return was.some((name) => !is.includes(name)) && is.some((name) => !was.includes(name));
}

export function explanationsFor(before: Side, after: Side, position: Position): Explanations {
  return {
    removed: explainMissing({ from: after, owner: before }, position, 'a list may be empty'),
    added: explainMissing({ from: before, owner: after }, position, 'a list may have been empty'),
  };
}

/** Explains why a member of `owner` is missing `from` the other side. */
function explainMissing(
  { owner, from }: { owner: Side; from: Side },
  { step, isListMember }: Position,
  emptyListText: string,
): (member: Named) => string | undefined {
  const isRoot = step === undefined;
  const byState = explainByState(owner.kind, from.kind);
  const byClass = !isRoot && differInClass(owner.kind, from.kind) ? 'the resources are of another class' : undefined;
  const byCopies = from.kind.partial && 'only embedded copies were read';
  // A rel such as `parent` leads to its own kind, and the last resource along it has no such rel.
  const chainRel = owner.kind.rels.find(({ name, to }) => name === step?.rel && to?.includes(owner.kind.name));

  const hasRenamedList = listsFilledOnlyIn(from, owner).length > 0;
  const hasNextPage = from.map.findRel(from.kind, 'next') !== undefined;
  // Many members of a list were sampled, and it is unlikely that each of them has an empty list of its own.
  const mayBeEmpty = !hasRenamedList && !hasNextPage && !isListMember;
  const emptyLists = new Set<Named>(mayBeEmpty ? listsFilledOnlyIn(owner, from) : []);

  const lacksConventions = owner.map.hasConventions && !from.map.hasConventions;

  return (member) => {
    if (lacksConventions && mayBeFromConvention(member, owner))
      return 'the relway that made one map did not read conventions';
    if (member === chainRel) return 'a chain of them has to end';
    // Below the root, an empty list may take other members with it: an empty cart has no checkout.
    const isDueToEmptyList = isRoot ? emptyLists.has(member) : emptyLists.size > 0;
    return byState(member) ?? byClass ?? byCopies ?? (isDueToEmptyList ? emptyListText : undefined);
  };
}

function mayBeFromConvention(member: Named, { kind, map }: Side): boolean {
  // relway 0.1.0 took an annotation such as `Members@odata.count` for an email address, and left it out.
  if ('types' in member) return /.@/.test(member.name);
  return 'open' in member || kind.formats.includes('json') || propertyBehind(member.name, kind, map) !== undefined;
}

/** The lists that have members on one side and not on the other. Most formats leave an empty list out. */
function listsFilledOnlyIn(filled: Side, other: Side): MappedRel[] {
  return filled.kind.rels.filter(({ name, list, as }) => list && as && !other.map.findRel(other.kind, name)?.as);
}

function explainByState(owner: MappedKind, other: MappedKind): (member: Named) => string | undefined {
  // The hashes of two kinds' states can be compared only if they were made from the same properties.
  const otherStates = statePropertiesOf(owner) === statePropertiesOf(other) ? other.states : undefined;
  return ({ sometimes, inStates }) => {
    const states = sometimes ? inStates : owner.states;
    if (!states || !otherStates) return sometimes && ONLY_SOME_HAVE_IT;
    const isStateShared = states.some((state) => otherStates.includes(state));
    const isStateless = !sometimes && states.length > FEW_STATES;
    return isStateShared || isStateless ? undefined : 'the resources are in other states';
  };
}

function statePropertiesOf({ data: { properties = [] } }: MappedKind): string {
  const states = properties.filter(({ name, types, sometimes }) => !sometimes && namesAState(name, types));
  return states.map(({ name }) => name).join();
}
