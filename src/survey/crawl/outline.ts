import { isRecord, withoutUndefined } from '../../support/values.js';
import { flag, pickSpread, sortedByName, sortedSet, unlessEmpty } from '../lists.js';
import type { Shape } from '../map/model.js';
import { looksLikeData, slug } from './words.js';

const MAX_DEPTH = 12;
const MAX_ITEMS = 100;
const MAX_KEYS = 300;
const NAME_OF_A_DICTIONARY = /[a-z](?:By|Per)[A-Z]|[-_](?:by|per)[-_]|[a-z]Map$|[-_]map$/;
const FREE_FORM = /^(?:labels|tags|annotations|translations|headers|env)$/;

/** The structure of one JSON value, which is all that a crawl keeps of it. */
export interface Outline {
  type: Shape['types'][number];
  properties?: Map<string, Outline>;
  /** An array's members, or an object's values under keys that are data. */
  members?: Outline[];
}

export function outlineOf(value: unknown, name = '', depth = 0): Outline {
  const type = value === null ? 'null' : Array.isArray(value) ? 'array' : (typeof value as Outline['type']);
  if (typeof value !== 'object' || value === null || depth === MAX_DEPTH) return { type };
  const outlines = (members: unknown[]): Outline[] =>
    pickSpread(members, MAX_ITEMS).map((member) => outlineOf(member, '', depth + 1));
  if (Array.isArray(value)) return { type, members: outlines(value) };

  const entries = Object.entries(value);
  const isDictionary = entries.length > MAX_KEYS ? isUniform(entries) : depth > 0 && isKeyedByData(name, entries);
  const keyed = entries.filter(([key]) => isDictionary || looksLikeData(key));
  const named = isDictionary ? [] : entries.filter(([key]) => !looksLikeData(key));
  return {
    type,
    properties: new Map(named.map(([key, member]) => [key, outlineOf(member, key, depth + 1)])),
    members: outlines(keyed.map(([, member]) => member)),
  };
}

function isUniform(entries: [string, unknown][]): boolean {
  return new Set(entries.filter(([, value]) => value !== null).map(([, value]) => typeof value)).size <= 1;
}

/** Whether one object's keys look like data, as a dictionary's do. `haveDataKeys` judges several objects together. */
function isKeyedByData(name: string, entries: [string, unknown][]): boolean {
  if (!isUniform(entries)) return false;
  const repeatsItsKey = ([key, value]: [string, unknown]): boolean =>
    isRecord(value) && Object.values(value).some((member) => typeof member === 'string' && slug(member) === slug(key));
  return (
    NAME_OF_A_DICTIONARY.test(name) ||
    FREE_FORM.test(name) ||
    entries.some(([key]) => looksLikeData(key) || /\s/.test(key)) ||
    entries.every(repeatsItsKey) ||
    (/^\p{Ll}/u.test(name) && entries.every(([key]) => /^\p{Lu}/u.test(key)))
  );
}

/** Whether objects are dictionaries: their values have one type, and most keys differ from one object to the next. */
function haveDataKeys(objects: Map<string, Outline>[]): boolean {
  const filled = objects.filter(({ size }) => size > 0);
  const entries = filled.flatMap((object) => [...object]);
  if (new Set(entries.map(([, { type }]) => type).filter((type) => type !== 'null')).size > 1) return false;
  const keys = [...new Set(entries.map(([key]) => key))];
  const objectsWith = (key: string): number => filled.filter((object) => object.has(key)).length;
  const commonKeys = keys.filter((key) => objectsWith(key) > filled.length / 2);
  const hasKeyInAll = commonKeys.some((key) => objectsWith(key) === filled.length);
  return commonKeys.length < keys.length / 2 && !hasKeyInAll;
}

/** The shape of several resources' `data`. Its own properties are never taken for the keys of a dictionary. */
export const dataShapeOf = (outlines: Outline[]): Shape => shapeOf(outlines, { mayBeDictionary: false });

/** The shape that several values share. */
function shapeOf(outlines: Outline[], { mayBeDictionary = true } = {}): Shape {
  const objects = outlines.flatMap(({ properties }) => (properties ? [properties] : []));
  const membersOf = (wanted: Outline['type']): Outline[] =>
    outlines.flatMap(({ type, members = [] }) => (type === wanted ? members : []));
  const shapeOfAny = (members: Outline[]): Shape | undefined => (members.length > 0 ? shapeOf(members) : undefined);

  const values = membersOf('object');
  const isDictionary =
    mayBeDictionary &&
    (haveDataKeys(objects) || outlines.some(({ properties, members }) => properties?.size === 0 && members?.length));
  const names = isDictionary ? [] : sortedSet(objects.flatMap((object) => [...object.keys()]));
  const properties = names.map((name) => {
    const seen = objects.flatMap((object) => object.get(name) ?? []);
    return withoutUndefined({ name, sometimes: flag(seen.length < objects.length), ...shapeOf(seen) });
  });
  return withoutUndefined({
    types: sortedSet(outlines.map(({ type }) => type)),
    properties: unlessEmpty(sortedByName(properties)),
    values: shapeOfAny(isDictionary ? [...values, ...objects.flatMap((object) => [...object.values()])] : values),
    items: shapeOfAny(membersOf('array')),
  });
}

/** A line for each property, nested ones too, with its type. Two values of one structure have the same lines. */
export function typedPathsOf({ type, properties = new Map(), members = [] }: Outline, path = ''): string[] {
  return [
    ...(type === 'null' ? [] : [`${path}:${type}`]),
    ...[...properties].flatMap(([name, outline]) => typedPathsOf(outline, `${path}.${name}`)),
    ...members.flatMap((member) => typedPathsOf(member, `${path}[]`)),
  ];
}
