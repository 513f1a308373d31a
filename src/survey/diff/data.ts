import { sortedSet } from '../lists.js';
import { byName } from '../map/graph.js';
import type { Shape } from '../map/model.js';
import { about, type Finding, fresh, fromTo, gone, isReplaced } from './change.js';
import type { Doubts } from './doubts.js';

const CURSOR = /^(?:next|prev(?:ious)?)(?:$|[-_A-Z])|[cC]ursor$/;

/** `null` is the absence of a value, and whether an integer is a `bigint` depends on its size. */
const typesOf = ({ types }: Shape): string[] =>
  sortedSet(types.filter((type) => type !== 'null').map((type) => (type === 'bigint' ? 'number' : type)));

export function* compareData(before: Shape, after: Shape, doubts: Doubts, path = ''): Generator<Finding> {
  const say = about('property', path);
  const [was, is] = [typesOf(before), typesOf(after)];
  // PHP writes an empty object as `[]`.
  const isEmptyObject = [was, is].map(String).sort().join() === 'array,object' && !before.items && !after.items;
  if (isReplaced(was, is) && !isEmptyObject) yield say('breaking', 'type', `changed its type ${fromTo(was, is)}`);
  else if (was.length > 0 && is.length === 0) yield say('notChecked', 'type', 'was null in every sample');
  else if (was.length > 0 && is.some((type) => !was.includes(type)))
    yield say('notChecked', 'type', `was ${was.join(' or ')} in the old samples, and is ${is.join(' or ')} in the new`);

  if (before.items && after.items) yield* compareData(before.items, after.items, doubts, `${path}[]`);
  else if (before.items && is.includes('array')) yield say('notChecked', 'type', 'was an empty list in every sample');
  if (before.values && after.values) yield* compareData(before.values, after.values, doubts, `${path}{}`);
  if (!was.includes('object') || !is.includes('object')) return;
  if (path === '' || !mayBeDictionary(before, after)) yield* compareProperties(before, after, doubts, path);
  else if (before.properties) yield say('notChecked', 'type', 'has other keys, which may be data');
}

/** One side is known to be keyed by data, or the two share no key and each holds values of one type. */
function mayBeDictionary(before: Shape, after: Shape): boolean {
  if ([before, after].some(({ values, properties }) => values && !properties)) return true;
  const [was = [], is = []] = [before.properties, after.properties];
  const shareAKey = was.some(({ name }) => is.some((other) => other.name === name));
  // One key that gave way to one other is more likely a new name.
  const isRename = was.length === 1 && is.length === 1;
  return !shareAKey && !isRename && new Set([...was, ...is].flatMap(typesOf)).size <= 1;
}

function* compareProperties(before: Shape, after: Shape, doubts: Doubts, path: string): Generator<Finding> {
  const [was, is] = [byName(before.properties), byName(after.properties)];
  for (const name of sortedSet([...was.keys(), ...is.keys()])) {
    const [old, now] = [was.get(name), is.get(name)];
    const inner = path === '' ? name : `${path}.${name}`;
    const say = about('property', inner);
    const paging = CURSOR.test(name) ? 'it may depend on the number of pages' : undefined;
    if (old && now) yield* compareData(old, now, doubts, inner);
    else if (old) yield gone(say, doubts.gone(old) ?? paging);
    else if (now) yield fresh(say, doubts.fresh(now) ?? paging);
  }
}
