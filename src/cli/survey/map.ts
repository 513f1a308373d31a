import { extname } from 'node:path';
import { type ApiMap, renderMap } from '../../survey/index.js';
import { mapToJson } from '../../survey/map/file.js';
import { UsageError } from '../errors.js';
import { writeOut } from '../input/files.js';
import { note, print } from '../terminal/output.js';
import { styleFor } from '../terminal/style.js';
import { escapeLine } from '../terminal/text.js';
import { kindLines, summaryLines } from './map-view.js';
import { type CrawlFlags, loadMap } from './source.js';

type Format = 'text' | 'json' | 'mermaid' | 'html';

interface MapFlags extends CrawlFlags {
  out?: string;
  format?: Format;
  json?: boolean;
}

const BY_EXTENSION = new Map<string, Format>([
  ['.json', 'json'],
  ['.html', 'html'],
  ['.htm', 'html'],
  ['.mmd', 'mermaid'],
  ['.mermaid', 'mermaid'],
]);

/** `relway map`. */
export async function mapCommand(source: string, flags: MapFlags): Promise<void> {
  const { out, json } = flags;
  if (json && (flags.format ?? 'json') !== 'json')
    throw new UsageError(`--json cannot go with --format ${flags.format}.`);
  const asked = json ? 'json' : flags.format;
  const map = await loadMap(source, flags);
  if (out === undefined) return show(map, asked ?? 'text');

  // A .json file always gets the map itself, and another format is printed besides.
  const implied = BY_EXTENSION.get(extname(out).toLowerCase());
  const written = implied === 'json' ? implied : (asked ?? implied ?? 'json');
  await writeOut(out, await fileOf(map, written));
  if (asked !== undefined && asked !== written) await show(map, asked);
  else print(summaryLines(map, styleFor(process.stdout)).join('\n'));
  note(`Wrote ${escapeLine(out)}.`);
}

async function fileOf(map: ApiMap, format: Format): Promise<string> {
  if (format === 'json') return mapToJson(map);
  return format === 'text' ? `${[...kindLines(map), ...summaryLines(map)].join('\n')}\n` : renderMap(map, format);
}

async function show(map: ApiMap, format: Format): Promise<void> {
  const style = styleFor(process.stdout);
  if (format === 'text') print([...kindLines(map, style), ...summaryLines(map, style)].join('\n'));
  else print((await fileOf(map, format)).trimEnd());
}
