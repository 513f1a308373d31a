// What the page's map shares with `relway map`, beyond the public `relway/survey`.
// biome-ignore-all lint/style/noRestrictedImports: these are no public API, and this file is the one way to them.
export { byName, routesOf, targetsOf } from '../survey/map/graph.js';
export { kindsLike } from '../survey/map/kinds-like.js';
export { BUDGET_NOTICE, totalsOf } from '../survey/render/describe.js';
export { layOutGraph } from '../survey/render/layout.js';
