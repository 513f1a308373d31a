// A convention makes a rel of a property, such as a list of objects or a URL. The map then has both, and a change to
// the property must not be reported a second time for the rel.
import type { MapIndex } from '../map/map-index.js';
import type { MappedKind, MappedProperty } from '../map/model.js';
import type { Finding } from './change.js';
import { compareData } from './data.js';
import type { Pair } from './pairs.js';

function propertyBehind(rel: string, kind: MappedKind, map: MapIndex): MappedProperty | undefined {
  const { properties } = map.membersOf(kind);
  return kind.formats.includes('json') ? (properties.get(rel) ?? properties.get(`${rel}_url`)) : undefined;
}

/** Whether a kind lacks a rel only because the property behind it was null or an empty list in every sample. */
export function hasEmptyProperty(rel: string, kind: MappedKind, map: MapIndex): boolean {
  const property = propertyBehind(rel, kind, map);
  return property !== undefined && !property.items && property.types.every((type) => ['null', 'array'].includes(type));
}

/** The findings about a pair's data, without those that its parent has about the property that holds it. */
export function newDataFindings({ before, after, explanations, via, oldMap, newMap }: Pair): Finding[] {
  const findings = [...compareData(before.data, after.data, explanations)];
  const rel = via?.step.rel;
  if (!via || rel === undefined) return findings;
  const [was, is] = [propertyBehind(rel, via.pair.before, oldMap), propertyBehind(rel, via.pair.after, newMap)];
  if (!was || !is) return findings;
  const keyOf = ({ verdict, name, change }: Finding): string => JSON.stringify([verdict, name, change]);
  const inParent = compareData(was.items ?? was, is.items ?? is, via.pair.explanations);
  const reported = new Set(Array.from(inParent, keyOf));
  return findings.filter((finding) => !reported.has(keyOf(finding)));
}
