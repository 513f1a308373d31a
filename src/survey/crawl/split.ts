// One rel can lead to several kinds that the server does not label, as `items` does to posts and to media.
// Optional properties make samples of one kind differ too. So samples are split only if their URLs also disagree.
import { parseUrl } from '../../support/url.js';
import { compareText, groupBy, similarity } from '../lists.js';
import { isRecordSample } from './features.js';
import type { Sample } from './sample.js';

/** Records whose URLs have no id are split only if their properties are less similar than this. */
const MAX_SIMILARITY = 0.5;

/** A record, or a collection's embedded member, with the word in its URL that names its collection. */
interface Evidence {
  sample: Sample;
  collectionName: string;
}

const hasDigit = (segment: string): boolean => /\d/.test(segment);
const lastWordOf = (segments: string[]): string => segments.findLast((segment) => !hasDigit(segment)) ?? '';
const propertyNamesOf = ({ sample }: Evidence): string[] => [...(sample.data.properties?.keys() ?? [])];

function segmentsOf({ addresses: [url] }: Sample): string[] | undefined {
  return url === undefined ? undefined : parseUrl(url)?.pathname.split('/').filter(Boolean);
}

/** The record at `/posts/1` is in the collection `posts`. */
function asRecord(sample: Sample): Evidence[] {
  const segments = segmentsOf(sample);
  return segments ? [{ sample, collectionName: lastWordOf(segments.slice(0, -1)) }] : [];
}

/** The embedded members of a collection. A member with no URL takes the collection's name from the collection's. */
function asCollection(sample: Sample): Evidence[] {
  const ownName = lastWordOf(segmentsOf(sample) ?? []);
  const lists = [...sample.rels.values()].filter(({ isList }) => isList);
  const copies = lists.flatMap(({ targets }) => targets.flatMap(({ copy }) => copy ?? []));
  const members = copies.map((copy) => asRecord(copy)[0] ?? { sample: copy, collectionName: ownName });
  if (!isRecordSample(sample)) return members;
  // A sample with data of its own, such as a title, is a collection only of the members that are below its URL.
  const isBelow = ({ sample: copy }: Evidence): boolean => segmentsOf(copy)?.at(-2) === ownName;
  return members.filter(isBelow);
}

function areInOtherCollections(a: Evidence[], b: Evidence[]): boolean {
  const names = new Set(a.map(({ collectionName }) => collectionName));
  return a.length > 0 && b.length > 0 && !b.some(({ collectionName }) => names.has(collectionName));
}

/** Whether there is a property that all of `owners` have, and none of `others`. */
function haveOwnProperty(owners: Evidence[], others: Evidence[]): boolean {
  const has = (name: string) => (one: Evidence) => one.sample.data.properties?.has(name);
  return propertyNamesOf(owners[0] as Evidence).some((name) => owners.every(has(name)) && !others.some(has(name)));
}

function areDifferentCollections(a: Evidence[], b: Evidence[]): boolean {
  return areInOtherCollections(a, b) && (haveOwnProperty(a, b) || haveOwnProperty(b, a));
}

/** A single record says less than a collection's members do, so each side must have a property of its own. */
function areDifferentRecords(a: Evidence[], b: Evidence[]): boolean {
  if (!areInOtherCollections(a, b) || !haveOwnProperty(a, b) || !haveOwnProperty(b, a)) return false;
  // Without an id at the end, as in `/users/ann/profile`, the word before the last may be data and not a collection.
  const endInIds = [...a, ...b].every(({ sample }) => hasDigit(segmentsOf(sample)?.at(-1) ?? ''));
  const namesOf = (all: Evidence[]): Set<string> => new Set(all.flatMap(propertyNamesOf));
  return endInIds || similarity(namesOf(a), namesOf(b)) < MAX_SIMILARITY;
}

/** Whether two sets of samples are of different kinds, although they have the same label. */
export function areDifferentKinds(a: Sample[], b: Sample[]): boolean {
  return (
    areDifferentCollections(a.flatMap(asCollection), b.flatMap(asCollection)) ||
    areDifferentRecords(a.flatMap(asRecord), b.flatMap(asRecord))
  );
}

/** Splits things whose samples have the same label into one list for each kind. Most often there is just one. */
export function splitByKind<T>(things: T[], sampleOf: (thing: T) => Sample): T[][] {
  const byCollection = groupBy(things, (thing) => {
    const sample = sampleOf(thing);
    return (asCollection(sample)[0] ?? asRecord(sample)[0])?.collectionName ?? '';
  });
  const kinds: T[][] = [];
  // The order is by name, so that the server's order cannot change the result.
  for (const [, part] of [...byCollection].sort(([a], [b]) => compareText(a, b))) {
    const kind = kinds.find((others) => !areDifferentKinds(part.map(sampleOf), others.map(sampleOf)));
    if (kind) kind.push(...part);
    else kinds.push(part);
  }
  return kinds.length === 1 ? [things] : kinds;
}
