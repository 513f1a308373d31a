export type { Change } from './diff/change.js';
export { type DiffOptions, diffMaps, type MapDiff } from './diff/diff.js';
export type { Coverage } from './diff/usage.js';
export { readMap, writeMap } from './map/file.js';
export type {
  ApiMap,
  MapProblem,
  MappedAction,
  MappedField,
  MappedKind,
  MappedProperty,
  MappedRel,
  Shape,
  SkipReason,
} from './map/model.js';
export { type MapOptions, mapApi } from './map-api.js';
export { renderMap } from './render/render.js';
export { generateTypes } from './types/generate.js';
