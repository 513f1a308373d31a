import { isPagingRel, isSelfRel } from '../../support/rel-names.js';
import type { MappedKind, MappedRel, Omissions } from '../map/model.js';
import { added, type Finding, fromTo, isReplaced, removed, reportOn } from './change.js';
import { isEmptyOnOneSide } from './mirrored.js';
import type { Pair } from './pairs.js';
import { compareUrls, compareVariables } from './transitions.js';

/** A kind's rels without those that lead to its own pages, which come and go with the amount of data. */
function relsWithoutPaging({ name: kind, rels }: MappedKind): MappedRel[] {
  return rels.filter(({ name, to = [kind] }) => !(isPagingRel(name) && to.includes(kind)));
}

export function* compareRels(pair: Pair): Generator<Finding> {
  const { before, after, explanations, newMap } = pair;
  const [was, is] = [relsWithoutPaging(before), relsWithoutPaging(after)];
  const successorOf = ({ name }: MappedRel): MappedRel | undefined => newMap.findRel(after, name);
  const successors = new Set(before.rels.map(successorOf));
  const report = ({ name }: MappedRel) => reportOn('rel', name, { rel: name });

  const oldOnly = was.filter((rel) => !successorOf(rel) && !isEmptyOnOneSide(rel.name, pair));
  const newOnly = is.filter((rel) => !successors.has(rel) && !isEmptyOnOneSide(rel.name, pair));
  for (const rel of oldOnly) yield removed(report(rel), explanations.removed(rel));
  for (const rel of newOnly) yield added(report(rel), explanations.added(rel));
  for (const rel of was) {
    const successor = successorOf(rel);
    if (successor && !isSelfRel(rel.name)) yield* compareRel(rel, successor, pair);
  }
  if (was.length === before.rels.length && is.length < after.rels.length)
    yield reportOn('kind', before.name)('notChecked', 'added', 'has pages now, which more data would also cause');
}

function* compareRel(before: MappedRel, after: MappedRel, pair: Pair): Generator<Finding> {
  const step = { rel: before.name };
  const report = reportOn('rel', before.name, step);
  if (after.name !== before.name) yield report('absorbed', 'renamed', `is now written "${after.name}"`);
  yield* compareUrls(report, before, after);
  if (isReplaced(before.as, after.as)) yield report('absorbed', 'embedding', `went ${fromTo(before.as, after.as)}`);
  if (before.as && after.as?.includes('linked')) yield* compareVariables(before, after, step);
  yield* compareCopies(before, after, pair);
}

const SUBJECTS = { properties: 'property', rels: 'rel', actions: 'action' } as const;

/** A client reads an embedded copy in place of the whole resource, so a member that the copy loses breaks it. */
function* compareCopies(before: MappedRel, after: MappedRel, { oldMap }: Pair): Generator<Finding> {
  const targets = oldMap.targetsOf(before);
  for (const [section, subject] of Object.entries(SUBJECTS) as [keyof Omissions, Finding['subject']][]) {
    const omittedBefore = new Set(before.copiesOmit?.[section]);
    for (const name of after.copiesOmit?.[section] ?? []) {
      const members = targets.map((kind) => oldMap.membersOf(kind)[section].get(name));
      if (omittedBefore.has(name) || !members.some((member) => member && !member.sometimes)) continue;
      const report = reportOn(subject, name, { rel: before.name });
      yield report('breaking', 'embedding', 'is gone from the embedded copies, and needs { embedded: false }');
    }
  }
}
