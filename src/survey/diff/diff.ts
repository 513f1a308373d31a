import { type Format, RelwayError } from '../../index.js';
import { groupBy } from '../lists.js';
import { transitionsOf } from '../map/graph.js';
import type { ApiMap, MappedKind } from '../map/model.js';
import { howToTurnOn, isOptionalFormat } from '../optional-formats.js';
import { compareActions } from './actions.js';
import { type Change, type Finding, fromTo, isReplaced, reportOn, type Verdict } from './change.js';
import { differInClass } from './explanations.js';
import { dataFindings } from './mirrored.js';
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
 * @throws `INVALID_OPTION` if a format was on for the old map, and off for the new one.
 * @throws `MALFORMED_DOCUMENT` if the recording is damaged.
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
    const isUsedIn = (name: string): boolean => !usage || usage.isAffected(name, finding);
    // The parent's finding stands for both, unless the client reaches this kind without the parent.
    if (finding.alsoIn !== undefined && (isUsedIn(finding.alsoIn) || !isUsedIn(kind))) continue;
    if (isUsedIn(kind)) lists[verdict].push(change);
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

/** Whether the old crawl could not read a kind's controls, and the new one could. */
function wasUnread({ before, after, oldMap }: Pair): boolean {
  const isOptionalNow = after.formats.some(isOptionalFormat);
  if (oldMap.hasConventions) return isOptionalNow && oldMap.unreadKinds.has(before.name);
  // relway 0.1.0 had no optional formats. It also found no controls in a document with another format's media type.
  if (before.formats.includes('json')) return isOptionalNow;
  return (
    transitionsOf(before).length === 0 && transitionsOf(after).length > 0 && isReplaced(before.formats, after.formats)
  );
}

/** With a format off for the new crawl alone, an unchanged server would seem to have lost everything. */
function refuseIfFormatIsOff({ before, after, newMap }: Pair): void {
  const format = before.formats.find(isOptionalFormat);
  if (format === undefined || !newMap.unreadKinds.has(after.name)) return;
  const message = `The old map was made with the format ${format}, and the new one without it. ${howToTurnOn(format)}.`;
  throw new RelwayError('INVALID_OPTION', message, { option: 'formats' });
}

function* compareKinds(pair: Pair): Generator<Finding> {
  const { before, after } = pair;
  const report = reportOn('kind', before.name);
  const formats = fromTo(before.formats, after.formats);
  if (isReadable(before) !== isReadable(after)) {
    // One crawl got no hypermedia here, such as a login page or a 204 for something that is not set.
    yield report('notChecked', 'format', `went ${formats}, so there is nothing to compare`);
    return;
  }
  refuseIfFormatIsOff(pair);
  if (wasUnread(pair)) {
    yield report('notChecked', 'format', `went ${formats}, but the old crawl could not read it. Make a new map`);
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
  yield* dataFindings(pair);
  yield* pair.unreached;
}
