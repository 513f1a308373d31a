import { oneOf } from '../../support/checks.js';
import { mapToJson } from '../map/file.js';
import type { ApiMap } from '../map/model.js';
import { kindLines, summaryLines } from './map-text.js';
import { toMermaid } from './mermaid.js';
import { asText, PLAIN, type RenderOptions } from './terminal.js';

/** `text` is the report of `relway map`, and `summary` its problems and totals. `json` is the map file. */
export type MapFormat = 'text' | 'summary' | 'json' | 'mermaid' | 'html';

/**
 * A map as a text report, as JSON, as a Mermaid flowchart, or as one HTML page that loads nothing.
 *
 * @example
 * ```ts
 * import { readMap, renderMap } from 'relway/survey';
 *
 * console.log(await renderMap(await readMap('map.json'), 'mermaid'));
 * ```
 * @throws `INVALID_OPTION` for an unknown format.
 */
export async function renderMap(
  map: ApiMap,
  format: MapFormat,
  { style = PLAIN }: RenderOptions = {},
): Promise<string> {
  oneOf('text', 'summary', 'json', 'mermaid', 'html')(format, 'format');
  if (format === 'text') return asText([...kindLines(map, style), ...summaryLines(map, style)]);
  if (format === 'summary') return asText(summaryLines(map, style));
  if (format === 'json') return mapToJson(map);
  if (format === 'mermaid') return toMermaid(map);
  // Only the page needs the layout library, so it is loaded here.
  return (await import('./html.js')).toHtml(map);
}
