import { formatsOf } from '../../explore/formats.js';
import { safeJson } from '../../explore/text.js';
import type { Format } from '../../index.js';
import { diffMaps, renderDiff } from '../../survey/index.js';
import { resolveEndpoint } from '../config/saved-api.js';
import { report } from '../errors.js';
import { loadFormats } from '../formats.js';
import { print } from '../terminal/output.js';
import { styleFor } from '../terminal/style.js';
import { type CrawlFlags, loadMap } from './source.js';

interface DiffFlags extends CrawlFlags {
  used?: string;
  json?: boolean;
}

/** The formats of the flag, or else those of the saved API. */
async function formatsFor(source: string, flags: DiffFlags): Promise<Format[] | undefined> {
  const words = source.startsWith('@') ? (await resolveEndpoint(source, flags)).flags.formats : flags.formats;
  const formats = await loadFormats(words);
  return formats && formatsOf(formats);
}

/** `relway diff`. Exit code 1 means a breaking change and nothing else, so any failure gives 2. */
export async function diffCommand(before: string, after: string, flags: DiffFlags): Promise<void> {
  try {
    const options = { used: flags.used, formats: await formatsFor(after, flags) };
    const diff = await diffMaps(await loadMap(before, flags), await loadMap(after, flags), options);
    process.exitCode = diff.breaking.length > 0 ? 1 : 0;
    print(flags.json ? safeJson(diff, 2) : renderDiff(diff, { style: styleFor(process.stdout) }).trimEnd());
  } catch (error) {
    report(error);
    process.exitCode = 2;
  }
}
