import { Graph, layout } from '@dagrejs/dagre';
import { routesOf } from '../map/graph.js';
import type { ApiMap, MappedKind } from '../map/model.js';
import { arrowsOf } from './describe.js';
import { html, type Markup } from './markup.js';

// In pixels, for the monospace font of the page's style.
const CHARACTER = 7.9;
const LINE = 18;
const PADDING = 12;
const MAX_LINE_LENGTH = 32;
const MAX_ACTIONS = 6;
/** A wide graph shrinks this far to fit the page, and then scrolls. */
const MIN_SCALE = 0.7;

const { round } = Math;

// What dagre leaves on each node and edge. Its own declarations do not resolve under NodeNext.
interface Point {
  x: number;
  y: number;
}

interface PlacedBox extends Point {
  width: number;
  height: number;
  lines: string[];
}

interface PlacedArrow extends Point {
  points: Point[];
  label: string;
  width: number;
  /** It leads to a kind that is nearer to the root. */
  isBack: boolean;
}

function clipped(text: string): string {
  const characters = [...text];
  return characters.length > MAX_LINE_LENGTH ? `${characters.slice(0, MAX_LINE_LENGTH - 1).join('')}…` : text;
}

/** CJK characters and emoji are about twice as wide as letters. */
const widthOf = (text: string): number => text.replace(/[\u2e80-\u{10ffff}]/gu, 'xx').length * CHARACTER;

function linesOf({ name, actions }: MappedKind): string[] {
  const shown = actions.slice(0, MAX_ACTIONS).map((action) => `${action.name}()`);
  const rest = actions.length > MAX_ACTIONS ? [`and ${actions.length - MAX_ACTIONS} more`] : [];
  return [name, ...shown, ...rest].map(clipped);
}

/** The kinds as boxes that link to their details. `ids` has the anchor of each. */
export function drawGraph(map: ApiMap, ids: Map<string, string>): Markup {
  const graph = new Graph({ multigraph: true }).setGraph({
    rankdir: 'LR',
    nodesep: 24,
    ranksep: 48,
    marginx: 16,
    marginy: 16,
  });
  const routes = routesOf(map);
  const kinds = [...routes.keys()];
  const depths = new Map([...routes].map(([{ name }, { length }]) => [name, length]));
  const arrows = arrowsOf({ ...map, kinds });
  const idOf = (name: string): string => ids.get(name) as string;
  for (const kind of kinds) {
    const loops = arrows.filter(({ from, to }) => from === kind.name && to === from);
    // A rel to the same kind is written as a line in the box, because a drawn loop would be larger than the box.
    const lines = [...linesOf(kind), ...loops.map(({ label }) => clipped(`↻ ${label}`))];
    const size = { width: Math.max(...lines.map(widthOf)) + 2 * PADDING, height: lines.length * LINE + PADDING };
    graph.setNode(idOf(kind.name), { ...size, lines });
  }
  const depthOf = (name: string): number => depths.get(name) as number;
  for (const { from, to, label } of arrows.filter(({ from, to }) => from !== to)) {
    const isBack = depthOf(to) < depthOf(from);
    const arrow = { label, isBack, width: widthOf(clipped(label)), height: LINE, labelpos: 'c' };
    // An arrow back is laid out reversed. Otherwise dagre would move its target away from the root.
    if (isBack) graph.setEdge(idOf(to), idOf(from), arrow, 'back');
    else graph.setEdge(idOf(from), idOf(to), arrow, 'forth');
  }
  layout(graph);

  const { width = 0, height = 0 } = graph.graph();
  const withProblems = new Set(map.problems.map(({ kind }) => kind));
  return html`<svg viewBox="0 0 ${round(width)} ${round(height)}" width="${round(width)}" style="min-width: ${round(width * MIN_SCALE)}px" aria-label="The kinds and the rels between them">
<defs><marker id="tip" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="7" markerHeight="7" orient="auto"><path d="M0 0L8 4L0 8z"/></marker></defs>
${graph.edges().map((edge: unknown) => drawArrow(graph.edge(edge)))}${kinds.map(({ name }) => drawBox(graph.node(idOf(name)), idOf(name), { hasProblems: withProblems.has(name) }))}</svg>`;
}

function drawBox(
  { x, y, width, height, lines }: PlacedBox,
  id: string,
  { hasProblems }: { hasProblems: boolean },
): Markup {
  const top = y - height / 2;
  const texts = lines.map(
    (line, index) => html`<text x="${round(x)}" y="${round(top + PADDING / 2 + (index + 0.75) * LINE)}">${line}</text>`,
  );
  return html`<a href="#${id}" class="${hasProblems ? 'box troubled' : 'box'}"><rect x="${round(x - width / 2)}" y="${round(top)}" width="${round(width)}" height="${round(height)}" rx="6"/>${texts}</a>\n`;
}

function drawArrow({ points: placed, x, y, width, label, isBack }: PlacedArrow): Markup {
  const points = isBack ? placed.toReversed() : placed;
  const at = (point: Point): string => `${round(point.x)} ${round(point.y)}`;
  // A Catmull-Rom curve, which passes through each point and so through the label.
  const handle = (index: number, side: 1 | -1): string => {
    const point = points[index] as Point;
    const [from = point, to = point] = [points[index - 1], points[index + 1]];
    return at({ x: point.x + (side * (to.x - from.x)) / 6, y: point.y + (side * (to.y - from.y)) / 6 });
  };
  const legs = points.map((point, index) =>
    index === 0 ? `M${at(point)}` : `C${handle(index - 1, 1)} ${handle(index, -1)} ${at(point)}`,
  );
  return html`<g class="${isBack ? 'arrow back' : 'arrow'}"><title>${label}</title><path d="${legs.join('')}" marker-end="url(#tip)"/><rect x="${round(x - width / 2 - 2)}" y="${round(y - LINE / 2)}" width="${round(width + 4)}" height="${LINE}"/><text x="${round(x)}" y="${round(y + 4)}">${clipped(label)}</text></g>\n`;
}
