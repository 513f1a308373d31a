import type { ApiMap } from '../map/model.js';
import { type Box, LINE_HEIGHT, layOutGraph, PADDING, type PlacedArrow } from './layout.js';
import { html, type Markup } from './markup.js';

/** A wide graph shrinks this far to fit the page, and then scrolls. */
const MIN_SCALE = 0.7;

const { round } = Math;

/** The kinds as boxes that link to their details. `ids` has the anchor of each. */
export function drawGraph(map: ApiMap, ids: Map<string, string>): Markup {
  const { width, height, boxes, arrows } = layOutGraph(map);
  return html`<svg viewBox="0 0 ${round(width)} ${round(height)}" width="${round(width)}" style="min-width: ${round(width * MIN_SCALE)}px" aria-label="The kinds and the rels between them">
<defs><marker id="tip" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="7" markerHeight="7" orient="auto"><path d="M0 0L8 4L0 8z"/></marker></defs>
${arrows.map(drawArrow)}${boxes.map((box) => drawBox(box, ids.get(box.kind) as string))}</svg>`;
}

function drawBox({ x, y, width, height, lines, hasProblems }: Box, id: string): Markup {
  const top = y - height / 2;
  const baselineOf = (index: number): number => round(top + PADDING / 2 + (index + 0.75) * LINE_HEIGHT);
  const texts = lines.map((line, index) => html`<text x="${round(x)}" y="${baselineOf(index)}">${line}</text>`);
  return html`<a href="#${id}" class="${hasProblems ? 'box troubled' : 'box'}"><rect x="${round(x - width / 2)}" y="${round(top)}" width="${round(width)}" height="${round(height)}" rx="6"/>${texts}</a>\n`;
}

function drawArrow({ path, x, y, width, label, text, isBack }: PlacedArrow): Markup {
  return html`<g class="${isBack ? 'arrow back' : 'arrow'}"><title>${label}</title><path d="${path}" marker-end="url(#tip)"/><rect x="${round(x - width / 2 - 2)}" y="${round(y - LINE_HEIGHT / 2)}" width="${round(width + 4)}" height="${LINE_HEIGHT}"/><text x="${round(x)}" y="${round(y + 4)}">${text}</text></g>\n`;
}
