// A convention makes a rel of a property, such as a list of objects or a URL. The map then has both, and a change to
// the property must not be reported a second time for the rel.
import type { MappedProperty, Shape } from '../map/model.js';
import type { Finding } from './change.js';
import { compareData } from './data.js';
import type { Pair } from './pairs.js';
import { propertyBehind } from './property-behind.js';

const isEmpty = ({ types, items }: MappedProperty): boolean =>
  !items && types.every((type) => type === 'null' || type === 'array');

/** Whether one side lacks a rel only because the property behind it was null or an empty list in every sample there. */
export function isEmptyOnOneSide(rel: string, { before, after, oldMap, newMap }: Pair): boolean {
  const [was, is] = [propertyBehind(rel, before, oldMap), propertyBehind(rel, after, newMap)];
  return was !== undefined && is !== undefined && isEmpty(was) !== isEmpty(is);
}

/** The findings about a pair's data. Those that its parent has too, about the property that holds it, are marked. */
export function dataFindings({ before, after, explanations, via, oldMap, newMap }: Pair): Finding[] {
  const findings = [...compareData(before.data, after.data, explanations)];
  const rel = via?.step.rel;
  if (!via || rel === undefined) return findings;
  const [was, is] = [propertyBehind(rel, via.pair.before, oldMap), propertyBehind(rel, via.pair.after, newMap)];
  if (!was || !is) return findings;
  const keyOf = ({ verdict, name, change }: Finding): string => JSON.stringify([verdict, name, change]);
  const inParent = compareData(resourceIn(was), resourceIn(is), via.pair.explanations);
  const reported = new Set(Array.from(inParent, keyOf));
  return findings.map((one) => (reported.has(keyOf(one)) ? { ...one, alsoIn: via.pair.before.name } : one));
}

/** The shape of the resources in a property. A FHIR entry wraps its own in `resource`. */
function resourceIn(property: MappedProperty): Shape {
  const member = property.items ?? property;
  const wrapped = property.name === 'entry' ? member.properties?.find(({ name }) => name === 'resource') : undefined;
  return wrapped ?? member;
}
