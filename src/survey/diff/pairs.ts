import type { TrailStep } from '../../index.js';
import { byName, findRel, isHypermedia, isSelfRel, type Trail, targetsOf, transitionsOf } from '../map/graph.js';
import { type ApiMap, type MappedKind, SKIP_REASONS, type SkipReason, type Transition } from '../map/model.js';
import { about, type Finding } from './change.js';
import { type Doubts, differInClass, doubtsAbout } from './doubts.js';

/** A kind of the old map, and the kind that the same route leads to in the new one. */
export interface Pair {
  before: MappedKind;
  after: MappedKind;
  route: Trail;
  doubts: Doubts;
  /** What could not be followed from here. */
  unreached: Finding[];
  targetsBefore(transition: Transition): MappedKind[];
}

// There is nothing behind these that a map could describe.
const DEAD_ENDS: SkipReason[] = ['not-http', 'not-get', 'not-hypermedia'];

export const isReadable = ({ formats }: MappedKind): boolean => formats.some(isHypermedia);

/** Walks both maps in step, so that neither the names of kinds nor the way they were grouped matters. */
export function pairKinds(oldMap: ApiMap, newMap: ApiMap): Pair[] {
  const [was, is] = [byName(oldMap.kinds), byName(newMap.kinds)];
  const members = new Set(oldMap.kinds.flatMap(({ rels }) => rels.flatMap(({ list, to = [] }) => (list ? to : []))));
  const targetsBefore = (transition: Transition): MappedKind[] => targetsOf(transition, was);
  const pairs = new Map<string, Pair>();
  const add = (before: MappedKind, after: MappedKind, route: Trail): void => {
    const key = JSON.stringify([before.name, after.name]);
    if (pairs.has(key)) return;
    const doubts = doubtsAbout(before, after, { route, isMember: members.has(before.name) });
    pairs.set(key, { before, after, route, doubts, unreached: [], targetsBefore });
  };

  add(was.get(oldMap.root) as MappedKind, is.get(newMap.root) as MappedKind, []);
  for (const { before, after, route, unreached } of pairs.values()) {
    for (const { step, transition } of transitionsOf(before)) {
      const now = step.rel === undefined ? byName(after.actions).get(transition.name) : findRel(after.rels, step.rel);
      if (!now || isSelfRel(step.rel ?? '')) continue;
      const [olds, news] = [targetsBefore(transition), targetsOf(now, is)];
      const matches = matchKinds(olds, news);
      for (const [old, current] of matches) add(old, current, [...route, step]);
      if (olds.length > 0 && news.length > 0) unreached.push(...unmatched(olds, news, matches, step));
      else unreached.push(...notFollowed(transition, now, step));
    }
  }
  return [...pairs.values()];
}

function matchKinds(olds: MappedKind[], news: MappedKind[]): [MappedKind, MappedKind][] {
  const labelOf = ({ classes = [], profile }: MappedKind): string => JSON.stringify([classes, profile]);
  const isBare = ({ classes, profile }: MappedKind): boolean => !classes && !profile;
  const strangers = news.filter((kind) => !olds.some((old) => labelOf(old) === labelOf(kind)));
  return olds.flatMap((old) => {
    const twin = news.find((kind) => labelOf(kind) === labelOf(old));
    const kin = strangers.filter(
      (kind) =>
        (olds.length === 1 && (news.length === 1 || isBare(old))) ||
        (news.length === 1 && isBare(kind)) ||
        (old.classes !== undefined && kind.classes !== undefined && !differInClass(old, kind)),
    );
    return (twin ? [twin] : kin).map((kind): [MappedKind, MappedKind] => [old, kind]);
  });
}

function unmatched(olds: MappedKind[], news: MappedKind[], matches: MappedKind[][], step: TrailStep): Finding[] {
  const say = (kinds: MappedKind[], side: number, predicate: string): Finding[] =>
    kinds
      .filter((kind) => !matches.some((match) => match[side] === kind))
      .map(({ name }) => about('kind', name, step)('notChecked', 'unreached', predicate));
  return [...say(olds, 0, 'was not among the new samples'), ...say(news, 1, 'was not among the old samples')];
}

function notFollowed(before: Transition, after: Transition, step: TrailStep): Finding[] {
  const reason = after.to ? before.unvisited : after.unvisited;
  const isOneSided = (before.to ?? after.to) !== undefined;
  if (!reason || (!isOneSided && DEAD_ENDS.includes(reason))) return [];
  const when = !isOneSided ? '' : after.to ? ' for the old map' : ' this time';
  const say = about(step.rel === undefined ? 'action' : 'rel', before.name, step);
  return [say('notChecked', 'unreached', `was not followed${when}: ${SKIP_REASONS[reason]}`)];
}
