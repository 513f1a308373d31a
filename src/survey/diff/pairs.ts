import type { TrailStep } from '../../index.js';
import { isSelfRel } from '../../support/rel-names.js';
import { isHypermedia, transitionsOf } from '../map/graph.js';
import { MapIndex } from '../map/map-index.js';
import { type ApiMap, type MappedKind, SKIP_REASONS, type SkipReason, type Transition } from '../map/model.js';
import { type Finding, reportOn } from './change.js';
import { type Explanations, explanationsFor } from './explanations.js';
import { type KindMatch, type Maps, matchKinds } from './match-kinds.js';

/** A kind of the old map, and the kind that the same route leads to in the new one. */
export interface Pair extends KindMatch, Maps {
  /** The pair and the step by which this one was first reached. The root has none. */
  via: { pair: Pair; step: TrailStep } | undefined;
  explanations: Explanations;
  /** A finding for each thing that could not be followed from here. */
  unreached: Finding[];
}

// A link that was skipped for one of these reasons leads to nothing that a map could describe.
const NOTHING_TO_MAP: SkipReason[] = ['not-http', 'not-get', 'not-hypermedia', 'html-page'];

export const isReadable = ({ formats }: MappedKind): boolean => formats.some(isHypermedia);

export function routeOf({ via: last }: Pair): TrailStep[] {
  const steps: TrailStep[] = [];
  for (let via = last; via; via = via.pair.via) steps.push(via.step);
  return steps.reverse();
}

/** Walks both maps together from the root, so that neither the names of kinds nor the way they were grouped matters. */
export function pairKinds(before: ApiMap, after: ApiMap): Pair[] {
  const [oldMap, newMap] = [new MapIndex(before), new MapIndex(after)];
  const lists = before.kinds.flatMap(({ rels }) => rels.filter(({ list }) => list));
  const listMembers = new Set(lists.flatMap(({ to = [] }) => to));
  const pairs = new Map<string, Pair>();

  function add({ before, after }: KindMatch, via: Pair['via']): void {
    const key = JSON.stringify([before.name, after.name]);
    if (pairs.has(key)) return;
    const position = { step: via?.step, isListMember: listMembers.has(before.name) };
    const explanations = explanationsFor({ kind: before, map: oldMap }, { kind: after, map: newMap }, position);
    pairs.set(key, { before, after, oldMap, newMap, via, explanations, unreached: [] });
  }

  add({ before: oldMap.root, after: newMap.root }, undefined);
  // The loop also visits the pairs that are added while it runs.
  for (const pair of pairs.values()) {
    for (const { step, transition } of transitionsOf(pair.before)) {
      const successor = newMap.findTransition(pair.after, step);
      if (!successor || isSelfRel(step.rel ?? '')) continue;
      const [oldKinds, newKinds] = [oldMap.targetsOf(transition), newMap.targetsOf(successor)];
      const matches = matchKinds(oldKinds, newKinds, pair);
      for (const match of matches) add(match, { pair, step });
      const wasFollowedInBoth = oldKinds.length > 0 && newKinds.length > 0;
      const findings = wasFollowedInBoth
        ? [...unmatched(oldKinds, matches, 'before', step), ...unmatched(newKinds, matches, 'after', step)]
        : notFollowed(transition, successor, step);
      for (const finding of findings) pair.unreached.push(finding);
    }
  }
  return [...pairs.values()];
}

function unmatched(kinds: MappedKind[], matches: KindMatch[], side: keyof KindMatch, step: TrailStep): Finding[] {
  const matched = new Set(matches.map((match) => match[side]));
  const predicate = `was not among the ${side === 'before' ? 'new' : 'old'} samples`;
  return kinds
    .filter((kind) => !matched.has(kind))
    .map(({ name }) => reportOn('kind', name, step)('notChecked', 'unreached', predicate));
}

function notFollowed(before: Transition, after: Transition, step: TrailStep): Finding[] {
  const reason = after.to ? before.unvisited : after.unvisited;
  const wasFollowedOnce = (before.to ?? after.to) !== undefined;
  if (!reason || (!wasFollowedOnce && NOTHING_TO_MAP.includes(reason))) return [];
  const when = !wasFollowedOnce ? '' : after.to ? ' for the old map' : ' this time';
  const report = reportOn(step.rel === undefined ? 'action' : 'rel', before.name, step);
  return [report('notChecked', 'unreached', `was not followed${when}: ${SKIP_REASONS[reason]}`)];
}
