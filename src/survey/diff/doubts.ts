import { findRel, type Trail } from '../map/graph.js';
import type { MappedKind, MappedProperty, MappedRel, Named } from '../map/model.js';
import { namesAState } from '../map/names.js';
import { OCCASIONAL } from './change.js';

/** Why a member that only one side has may be no change: for one that is gone, and for one that is new. */
export type Doubts = Record<'gone' | 'fresh', (member: Named) => string | undefined>;

/** A member that was there in more states than this is taken not to depend on them. */
const FEW_STATES = 2;

/** Neither kind's classes include the other's, as with two states or two subtypes. */
export function differInClass({ classes: was = [] }: MappedKind, { classes: is = [] }: MappedKind): boolean {
  return was.some((name) => !is.includes(name)) && is.some((name) => !was.includes(name));
}

/** The lists that have members on one side only. In most formats, an empty list leaves no trace. */
function filledOnly(full: MappedKind, other: MappedKind): MappedRel[] {
  return full.rels.filter(({ name, list, as }) => list && as && !findRel(other.rels, name)?.as);
}

/** Fingerprints that were taken of different properties say nothing about each other. */
function stateProperties({ data }: MappedKind): string {
  const isState = ({ name, types, sometimes }: MappedProperty): boolean =>
    !sometimes && namesAState(name, types.includes('boolean'));
  return (data.properties ?? [])
    .filter(isState)
    .map(({ name }) => name)
    .join();
}

function byPresence({ sometimes, inStates }: Named, holder: MappedKind, other: MappedKind): string | undefined {
  const states = sometimes ? inStates : holder.states;
  if (!states || !other.states || stateProperties(holder) !== stateProperties(other)) return sometimes && OCCASIONAL;
  const isMetAgain = states.some((state) => other.states?.includes(state));
  return isMetAgain || (!sometimes && states.length > FEW_STATES) ? undefined : 'the resources are in other states';
}

export function doubtsAbout(
  before: MappedKind,
  after: MappedKind,
  { route, isMember }: { route: Trail; isMember: boolean },
): Doubts {
  const isRoot = route.length === 0;
  const byClass = !isRoot && differInClass(before, after) ? 'the resources are of another class' : undefined;

  /** For what `holder` has and `other` lacks. */
  const doubtFor = (holder: MappedKind, other: MappedKind, mayBe: string) => {
    // One list in the place of another has a new name, a page that has a next one is not empty,
    // and it is unlikely that all the members of a list have an empty list of their own at once.
    const isRuledOut = filledOnly(other, holder).length > 0 || findRel(other.rels, 'next') !== undefined || isMember;
    const emptied: Named[] = isRuledOut ? [] : filledOnly(holder, other);
    const byCopies = other.partial && 'only embedded copies were read';
    const chain = holder.rels.find(({ name, to }) => name === route.at(-1)?.rel && to?.includes(holder.name));
    return (member: Named): string | undefined => {
      if (member === chain) return 'a chain of them has to end';
      // An empty cart also has no checkout and no average.
      const isEmptied = isRoot ? emptied.includes(member) : emptied.length > 0;
      const byList = isEmptied ? `a list ${mayBe} empty` : undefined;
      return byPresence(member, holder, other) ?? byClass ?? byCopies ?? byList;
    };
  };
  return { gone: doubtFor(before, after, 'may be'), fresh: doubtFor(after, before, 'may have been') };
}
