import type { Resource } from '../../index.js';
import { isPagingRel, isSelfRel } from '../../support/rel-names.js';
import { isRecord } from '../../support/values.js';
import { similarity } from '../lists.js';
import type { MappedKind } from './model.js';

/** A resource is taken for a kind only if their members are this similar. */
const MIN_SIMILARITY = 0.4;

/** Member names without `self` and the paging rels, which any kind may have. */
export const distinctiveNames = (names: string[]): Set<string> =>
  new Set(names.filter((name) => !isPagingRel(name) && !isSelfRel(name)));

export const memberNamesOf = ({ data: { properties = [] }, rels, actions }: MappedKind): string[] =>
  [...properties, ...rels, ...actions].map(({ name }) => name);

/** The kinds whose members are most like a resource's. There are several if they tie, and none if all are unlike it. */
export function kindsLike({ data, rels, actions }: Resource, kinds: MappedKind[]): MappedKind[] {
  const properties = Object.keys(isRecord(data) ? data : {});
  const names = distinctiveNames([...properties, ...rels, ...actions.map(({ name }) => name)]);
  if (names.size === 0) return [];
  const scores = kinds.map((kind) => similarity(names, distinctiveNames(memberNamesOf(kind))));
  const best = Math.max(MIN_SIMILARITY, ...scores);
  return kinds.filter((_, index) => scores[index] === best);
}
