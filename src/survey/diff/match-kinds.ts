import { groupBy, similarity } from '../lists.js';
import { distinctiveNames, memberNamesOf } from '../map/kinds-like.js';
import type { MapIndex } from '../map/map-index.js';
import type { MappedKind } from '../map/model.js';
import { differInClass } from './explanations.js';

/** A kind of the old map, and its successor in the new one. */
export interface KindMatch {
  before: MappedKind;
  after: MappedKind;
}

export interface Maps {
  oldMap: MapIndex;
  newMap: MapIndex;
}

/** Among several kinds with one label, two are taken for the same only if their members are this similar. */
const MIN_SIMILARITY = 0.5;

const labelOf = ({ classes = [], profile }: MappedKind): string => JSON.stringify([classes, profile]);
const hasNoLabel = ({ classes, profile }: MappedKind): boolean => !classes && !profile;

/** Matches the kinds that one rel leads to in the old map with those that it leads to in the new one. */
export function matchKinds(oldKinds: MappedKind[], newKinds: MappedKind[], maps: Maps): KindMatch[] {
  if (oldKinds.length === 1 && newKinds.length === 1) return matchByMembers(oldKinds, newKinds, maps);
  const [oldByLabel, newByLabel] = [groupBy(oldKinds, labelOf), groupBy(newKinds, labelOf)];
  const newlyLabelled = [...newByLabel].filter(([label]) => !oldByLabel.has(label)).map(([, kinds]) => kinds);

  /** Whether a kind may have become one with another label, as when a server starts or stops naming classes. */
  function mayHaveBecome(before: MappedKind, after: MappedKind): boolean {
    const [wasOnlyLabel, isOnlyLabel] = [oldByLabel.size === 1, newByLabel.size === 1];
    if (wasOnlyLabel && (isOnlyLabel || hasNoLabel(before))) return true;
    if (isOnlyLabel && hasNoLabel(after)) return true;
    return before.classes !== undefined && after.classes !== undefined && !differInClass(before, after);
  }

  return [...oldByLabel].flatMap(([label, kinds]) => {
    const withSameLabel = newByLabel.get(label);
    if (withSameLabel) return matchByMembers(kinds, withSameLabel, maps);
    const successors = newlyLabelled.filter(([after]) => mayHaveBecome(kinds[0] as MappedKind, after as MappedKind));
    if (kinds.length > 1) return matchByMembers(kinds, successors.flat(), maps);
    return successors.flatMap((sameLabel) => matchByMembers(kinds, sameLabel, maps));
  });
}

/** Kinds that their labels cannot tell apart are matched one to one, the most similar first. */
function matchByMembers(oldKinds: MappedKind[], newKinds: MappedKind[], { oldMap, newMap }: Maps): KindMatch[] {
  const all = oldKinds.flatMap((before) => newKinds.map((after) => ({ before, after })));
  if (all.length === 1) return all;
  const scored = all.map((match) => ({
    ...match,
    score: similarity(namesToCompare(match.before, oldMap), namesToCompare(match.after, newMap)),
  }));
  const [matchedOld, matchedNew] = [new Set<MappedKind>(), new Set<MappedKind>()];
  const matches: KindMatch[] = [];
  for (const { before, after, score } of scored.sort((a, b) => b.score - a.score)) {
    if (score < MIN_SIMILARITY || matchedOld.has(before) || matchedNew.has(after)) continue;
    matchedOld.add(before);
    matchedNew.add(after);
    matches.push({ before, after });
  }
  return matches;
}

/** The names of a kind's members. Two collections look alike, so the members of the kinds in its lists count too. */
function namesToCompare(kind: MappedKind, map: MapIndex): Set<string> {
  const listed = kind.rels.flatMap((rel) => (rel.list ? map.targetsOf(rel) : []));
  return distinctiveNames([kind, ...listed].flatMap(memberNamesOf));
}
