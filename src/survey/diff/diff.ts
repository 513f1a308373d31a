import type { Format } from '../../index.js';
import { groupBy } from '../lists.js';
import type { ApiMap, MappedKind } from '../map/model.js';
import { compareActions } from './actions.js';
import { type Change, type Finding, fromTo, isReplaced, reportOn, type Verdict } from './change.js';
import { differInClass } from './explanations.js';
import { newDataFindings } from './mirrored.js';
import { isReadable, type Pair, pairKinds, routeOf } from './pairs.js';
import { compareRels } from './rels.js';
import { type Coverage, readUsage } from './usage.js';

/** The options of `diffMaps`. */
export interface DiffOptions {
  /** A HAR recording of one client. Only what that client uses is judged. */
  used?: string | URL | undefined;
  /** The optional formats that the recorded client had on, so that its responses can be read as it read them. */
  formats?: readonly Format[] | undefined;
}

/** What changed between two maps. Each list has the changes nearest to the root first. */
export interface MapDiff {
  /** The version of this format. */
  relwayDiff: 1;
  /** Changes that a client cannot absorb. */
  breaking: Change[];
  added: Change[];
  /** Changes that a relway client absorbs. */
  absorbed: Change[];
  /** What a crawl did not reach, and differences that other data would explain. These are not changes. */
  notChecked: Change[];
  /** With `used`: changes to what that client does not use. */
  unused?: Change[];
  /** With `used`: which rels and actions of the old map that client exercises. */
  coverage?: Coverage;
}

/**
 * Compares two maps of an API, and sorts the differences by what they do to a client.
 *
 * @example
 * ```ts
 * import { diffMaps, mapApi, readMap } from 'relway/survey';
 *
 * const { breaking } = await diffMaps(await readMap('map.json'), await mapApi('https://polls.example/'));
 * for (const { kind, message } of breaking) console.log(kind, message);
 * ```
 * @throws `INVALID_OPTION` if the `used` recording cannot be read, or if none of its requests fits the old map.
 * @throws `MALFORMED_DOCUMENT` if that recording is damaged.
 */
export async function diffMaps(before: ApiMap, after: ApiMap, { used, formats }: DiffOptions = {}): Promise<MapDiff> {
  const usage = used === undefined ? undefined : await readUsage(before, used, formats);
  const lists: Record<Verdict, Change[]> = { breaking: [], added: [], absorbed: [], notChecked: [] };
  const unused: Change[] = [];
  for (const [pair, finding] of findingsOf(pairKinds(before, after))) {
    const { verdict, step, subject, name, message } = finding;
    const kind = pair.before.name;
    const route = step ? [...routeOf(pair), step] : routeOf(pair);
    const change = { route, kind, subject, name, change: finding.change, message };
    if (!usage || usage.isAffected(kind, finding)) lists[verdict].push(change);
    else if (verdict !== 'notChecked') unused.push(change);
  }
  return { relwayDiff: 1, ...lists, ...(usage && { unused, coverage: usage.coverage() }) };
}

/** An old kind may be paired with several new ones. A finding that they share is given once, for the nearest. */
function* findingsOf(pairs: Pair[]): Generator<[Pair, Finding]> {
  const pairsByKind = groupBy(pairs, ({ before }) => before.name);
  const given = new Set<string>();
  for (const pair of pairs) {
    const mayRepeat = pairsByKind.get(pair.before.name)?.length !== 1;
    for (const finding of compareKinds(pair)) {
      if (mayRepeat) {
        const key = JSON.stringify([pair.before.name, finding.step, finding.message]);
        if (given.has(key)) continue;
        given.add(key);
      }
      yield [pair, finding];
    }
  }
}

/** HAL and HAL-FORMS count as one format, since a server may send HAL for a resource that has no forms. */
const familiesOf = ({ formats }: MappedKind): string[] => formats.map((name) => (name === 'hal-forms' ? 'hal' : name));

const isOptionalFormat = (name: string): boolean => name === 'json-api' || name === 'collection-json';

function* compareKinds(pair: Pair): Generator<Finding> {
  const { before, after } = pair;
  const report = reportOn('kind', before.name);
  const formats = fromTo(before.formats, after.formats);
  if (isReadable(before) !== isReadable(after)) {
    // One crawl got no hypermedia here, such as a login page or a 204 for something that is not set.
    yield report('notChecked', 'format', `went ${formats}, so there is nothing to compare`);
    return;
  }
  // relway 0.1.0 had no optional formats, so it mapped their documents as plain JSON.
  if (!pair.oldMap.hasConventions && before.formats.includes('json') && after.formats.some(isOptionalFormat)) {
    yield report('notChecked', 'format', `went ${formats}, which the relway that made the old map could not read`);
    return;
  }
  if (isReplaced(familiesOf(before), familiesOf(after)))
    yield report('absorbed', 'format', `changed its format ${formats}`);
  if (differInClass(before, after))
    yield report(
      'notChecked',
      'class',
      `had the classes "${before.classes?.join(' ')}" and has "${after.classes?.join(' ')}"`,
    );
  yield* compareRels(pair);
  yield* compareActions(pair);
  yield* newDataFindings(pair);
  yield* pair.unreached;
}
