import { oneOf } from '../../support/checks.js';
import type { ApiMap } from '../map/model.js';
import { toMermaid } from './mermaid.js';

/** A map as a Mermaid flowchart, or as one self-contained HTML page. */
export async function renderMap(map: ApiMap, format: 'mermaid' | 'html'): Promise<string> {
  oneOf('mermaid', 'html')(format, 'format');
  // The page alone needs the layout library.
  return format === 'mermaid' ? toMermaid(map) : (await import('./html.js')).toHtml(map);
}
