import { sortedSet } from '../lists.js';
import { byName } from '../map/graph.js';
import type { MappedProperty, Shape } from '../map/model.js';
import { added, type Finding, fromTo, isReplaced, removed, reportOn } from './change.js';
import type { Explanations } from './explanations.js';

/** Properties that lead to other pages, such as `next_url` and `@odata.nextLink`. */
const PAGING = /(?:^|[@.:])(?:next|prev(?:ious)?)(?:$|[-_A-Z])|[cC]ursor$|^hydra:view$/;

/** The types to compare. `null` only means that a value is absent, and a `bigint` is only a large number. */
const typesOf = ({ types }: Shape): string[] =>
  sortedSet(types.filter((type) => type !== 'null').map((type) => (type === 'bigint' ? 'number' : type)));

export function* compareData(before: Shape, after: Shape, explanations: Explanations, path = ''): Generator<Finding> {
  const report = reportOn('property', path);
  const [was, is] = [typesOf(before), typesOf(after)];
  // PHP writes an empty object as `[]`.
  const isEmptyObject = [was, is].map(String).sort().join() === 'array,object' && !before.items && !after.items;
  if (isReplaced(was, is) && !isEmptyObject) yield report('breaking', 'type', `changed its type ${fromTo(was, is)}`);
  else if (was.length > 0 && is.length === 0) yield report('notChecked', 'type', 'was null in every sample');
  else if (was.length > 0 && is.some((type) => !was.includes(type)))
    yield report(
      'notChecked',
      'type',
      `was ${was.join(' or ')} in the old samples, and is ${is.join(' or ')} in the new`,
    );

  if (before.items && after.items) yield* compareData(before.items, after.items, explanations, `${path}[]`);
  else if (before.items && is.includes('array'))
    yield report('notChecked', 'type', 'was an empty list in every sample');
  if (before.values && after.values) yield* compareData(before.values, after.values, explanations, `${path}{}`);
  if (!was.includes('object') || !is.includes('object')) return;
  if (path === '' || !mayBeDictionary(before, after)) yield* compareProperties(before, after, explanations, path);
  else if (before.properties) yield report('notChecked', 'type', 'has other keys, which may be data');
}

/** Whether an object's keys may be data: one map says so, or the two share no key and all values have one type. */
function mayBeDictionary(before: Shape, after: Shape): boolean {
  if ([before, after].some(({ values, properties }) => values && !properties)) return true;
  const [was = [], is = []] = [before.properties, after.properties];
  const newKeys = byName(is);
  const shareAKey = was.some(({ name }) => newKeys.has(name));
  // If an object's only key has changed, it has more likely been renamed.
  const isRename = was.length === 1 && is.length === 1;
  return !shareAKey && !isRename && new Set([...was, ...is].flatMap(typesOf)).size <= 1;
}

function isForPaging({ name, types, items, properties = [] }: MappedProperty): boolean {
  // `links` stays in the data only while it is empty, as on a page with no next one.
  if (name === 'links' && types.includes('array')) return !items;
  const isWrapper = /^(?:view|paging|links)$/.test(name);
  return PAGING.test(name) || (isWrapper && properties.some((inner) => PAGING.test(inner.name)));
}

function* compareProperties(before: Shape, after: Shape, explanations: Explanations, path: string): Generator<Finding> {
  const [was, is] = [byName(before.properties), byName(after.properties)];
  for (const name of sortedSet([...was.keys(), ...is.keys()])) {
    const [old, now] = [was.get(name), is.get(name)];
    const inner = path === '' ? name : `${path}.${name}`;
    const report = reportOn('property', inner);
    const paging = isForPaging((old ?? now) as MappedProperty) ? 'it may depend on the number of pages' : undefined;
    if (old && now) yield* compareData(old, now, explanations, inner);
    else if (old) yield removed(report, explanations.removed(old) ?? paging);
    else if (now) yield added(report, explanations.added(now) ?? paging);
  }
}
