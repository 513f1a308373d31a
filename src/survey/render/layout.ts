import { Graph, layout } from '@dagrejs/dagre';
import { routesOf } from '../map/graph.js';
import type { ApiMap, MappedKind } from '../map/model.js';
import { arrowsOf } from './describe.js';

// In pixels, for a monospace font of 13 pixels.
const CHARACTER_WIDTH = 7.9;
export const LINE_HEIGHT = 18;
export const PADDING = 12;
const SPACING = { rankdir: 'LR', nodesep: 24, ranksep: 48, marginx: 16, marginy: 16 };

const MAX_LINE_LENGTH = 32;
const MAX_ACTIONS = 6;

interface Point {
  x: number;
  y: number;
}

/** A kind, with its centre at `x` and `y`. */
export interface Box extends Point {
  kind: string;
  width: number;
  height: number;
  /** The kind's name, its actions, and its rels to itself. */
  lines: string[];
  hasProblems: boolean;
}

/** The rels from one kind to another. `x`, `y` and `width` are those of its label. */
export interface PlacedArrow extends Point {
  /** The `d` attribute of an SVG path. */
  path: string;
  width: number;
  label: string;
  /** The label, shortened to fit. */
  text: string;
  /** It leads to a kind that is nearer to the root. */
  isBack: boolean;
}

export interface GraphLayout {
  width: number;
  height: number;
  boxes: Box[];
  arrows: PlacedArrow[];
}

/** Places a map's kinds from left to right, the root first. */
export function layOutGraph(map: ApiMap): GraphLayout {
  const graph = new Graph({ multigraph: true }).setGraph({ ...SPACING });
  const routes = routesOf(map);
  const kinds = [...routes.keys()];
  const depths = new Map([...routes].map(([{ name }, { length }]) => [name, length]));
  // dagre keeps nodes in plain objects, where a kind named `__proto__` could not be a key.
  const ids = new Map(kinds.map(({ name }, index) => [name, `kind-${index}`]));
  const idOf = (name: string): string => ids.get(name) as string;
  const arrows = arrowsOf({ ...map, kinds });

  for (const kind of kinds) {
    // A rel to the same kind is written as a line in the box, because a drawn loop would be larger than the box.
    const loops = arrows.filter(({ from, to }) => from === kind.name && to === from);
    const lines = [...linesOf(kind), ...loops.map(({ label }) => `↻ ${label}`)].map(shortened);
    const width = Math.max(...lines.map(widthOf)) + 2 * PADDING;
    graph.setNode(idOf(kind.name), { width, height: lines.length * LINE_HEIGHT + PADDING, lines });
  }
  for (const { from, to, label } of arrows.filter(({ from, to }) => from !== to)) {
    const isBack = (depths.get(to) as number) < (depths.get(from) as number);
    const arrow = { label, isBack, width: widthOf(shortened(label)), height: LINE_HEIGHT, labelpos: 'c' };
    // An arrow back is laid out reversed. Otherwise dagre would move its target away from the root.
    if (isBack) graph.setEdge(idOf(to), idOf(from), arrow, 'back');
    else graph.setEdge(idOf(from), idOf(to), arrow, 'forth');
  }
  layout(graph);

  const withProblems = new Set(map.problems.map(({ kind }) => kind));
  const boxes = kinds.map(({ name }): Box => {
    const { x, y, width, height, lines } = graph.node(idOf(name));
    return { kind: name, x, y, width, height, lines, hasProblems: withProblems.has(name) };
  });
  const placed = graph.edges().map((edge: unknown): PlacedArrow => {
    const { points, x, y, width, label, isBack } = graph.edge(edge);
    return {
      path: curveThrough(isBack ? points.toReversed() : points),
      x,
      y,
      width,
      label,
      text: shortened(label),
      isBack,
    };
  });
  const { width = 0, height = 0 } = graph.graph();
  return { width, height, boxes, arrows: placed };
}

function linesOf({ name, actions }: MappedKind): string[] {
  const shown = actions.slice(0, MAX_ACTIONS).map((action) => `${action.name}()`);
  const rest = actions.length > MAX_ACTIONS ? [`and ${actions.length - MAX_ACTIONS} more`] : [];
  return [name, ...shown, ...rest];
}

function shortened(text: string): string {
  const characters = [...text];
  return characters.length > MAX_LINE_LENGTH ? `${characters.slice(0, MAX_LINE_LENGTH - 1).join('')}…` : text;
}

/** CJK characters and emoji are about twice as wide as letters. */
const widthOf = (text: string): number => text.replace(/[\u2e80-\u{10ffff}]/gu, 'xx').length * CHARACTER_WIDTH;

/** A Catmull-Rom curve as an SVG path. It passes through each point, and so through the label. */
function curveThrough(points: Point[]): string {
  const at = ({ x, y }: Point): string => `${Math.round(x)} ${Math.round(y)}`;
  const controlPoint = (index: number, side: 1 | -1): string => {
    const point = points[index] as Point;
    const [from = point, to = point] = [points[index - 1], points[index + 1]];
    return at({ x: point.x + (side * (to.x - from.x)) / 6, y: point.y + (side * (to.y - from.y)) / 6 });
  };
  const segments = points.map((point, index) =>
    index === 0 ? `M${at(point)}` : `C${controlPoint(index - 1, 1)} ${controlPoint(index, -1)} ${at(point)}`,
  );
  return segments.join('');
}
