import { findRel } from '../map/graph.js';
import type { MappedKind, MappedRel } from '../map/model.js';

/** Why a member that only one side has may be no change: for one that is gone, and for one that is new. */
export interface Doubts {
  gone?: string | undefined;
  fresh?: string | undefined;
}

/** Neither kind's classes include the other's, as with two states or two subtypes. */
export function differInClass({ classes: was = [] }: MappedKind, { classes: is = [] }: MappedKind): boolean {
  return was.some((name) => !is.includes(name)) && is.some((name) => !was.includes(name));
}

/** The lists that have members on one side only. In most formats, an empty list leaves no trace. */
function filledOnly(full: MappedKind, other: MappedKind): MappedRel[] {
  return full.rels.filter(({ name, list, as }) => list && as && !findRel(other.rels, name)?.as);
}

export function doubtsAbout(
  before: MappedKind,
  after: MappedKind,
  { isRoot, isMember }: { isRoot: boolean; isMember: boolean },
): Doubts {
  const byClass = !isRoot && differInClass(before, after) ? 'the resources are of another class' : undefined;
  const byCopies = ({ partial }: MappedKind): string | undefined => partial && 'only embedded copies were read';

  // An empty cart also has no checkout and no average. But one list in the place of another has a new name,
  // and it is unlikely that all the members of a list have an empty list of their own at once.
  const [emptied, filled] = [filledOnly(before, after).length > 0, filledOnly(after, before).length > 0];
  const byList = emptied !== filled && !isMember ? `a list may ${emptied ? 'be' : 'have been'} empty` : undefined;
  return {
    gone: byClass ?? byCopies(after) ?? (emptied ? byList : undefined),
    fresh: byClass ?? byCopies(before) ?? (filled ? byList : undefined),
  };
}
