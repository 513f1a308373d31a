import type { MapIndex } from '../map/map-index.js';
import type { MappedKind, MappedProperty } from '../map/model.js';

/** The property that a convention may have made a rel of. Redfish keeps some under `Links`. */
export function propertyBehind(rel: string, kind: MappedKind, map: MapIndex): MappedProperty | undefined {
  const { properties } = map.membersOf(kind);
  const property = properties.get(rel);
  // In Siren and HAL, only nested resources become rels.
  if (!kind.formats.includes('json')) return property?.types.some(isContainer) ? property : undefined;
  return (
    property ?? properties.get(`${rel}_url`) ?? properties.get('Links')?.properties?.find(({ name }) => name === rel)
  );
}

const isContainer = (type: string): boolean => type === 'array' || type === 'object';
