import type { Resource } from '../index.js';

/** These formats nest each embedded resource inside its parent, so their embedding always ends. */
const TREE_FORMATS = new Set(['siren', 'hal', 'hal-forms', 'json']);
const MAX_DEPTH = 3;

/**
 * Whether to skip the embedded resources of a resource that is itself embedded `depth` levels deep. In JSON:API, or a
 * user's own format, they may refer to each other in a circle.
 */
export const isTooDeepToEnter = ({ format }: Resource, depth: number): boolean =>
  depth >= MAX_DEPTH && !TREE_FORMATS.has(format);
