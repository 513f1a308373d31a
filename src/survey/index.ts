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
export { renderDiff } from './render/diff-text.js';
export { type MapFormat, renderMap } from './render/render.js';
export type { RenderOptions, TextStyle } from './render/terminal.js';
export { generateTypes } from './types/generate.js';
