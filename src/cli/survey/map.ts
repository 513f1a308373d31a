import { extname } from 'node:path';
import { escapeLine } from '../../explore/text.js';
import { type ApiMap, type MapFormat, renderMap } from '../../survey/index.js';
import { UsageError } from '../errors.js';
import { writeOut } from '../input/files.js';
import { note, print } from '../terminal/output.js';
import { styleFor } from '../terminal/style.js';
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
  await writeOut(out, await renderMap(map, written));
  if (asked !== undefined && asked !== written) await show(map, asked);
  else await show(map, 'summary');
  note(`Wrote ${escapeLine(out)}.`);
}

async function show(map: ApiMap, format: MapFormat): Promise<void> {
  print((await renderMap(map, format, { style: styleFor(process.stdout) })).trimEnd());
}
