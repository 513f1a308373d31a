import { safeJson } from '../../explore/text.js';
import { diffMaps, renderDiff } from '../../survey/index.js';
import { report } from '../errors.js';
import { print } from '../terminal/output.js';
import { styleFor } from '../terminal/style.js';
import { type CrawlFlags, loadMap } from './source.js';

interface DiffFlags extends CrawlFlags {
  used?: string;
  json?: boolean;
}

/** `relway diff`. Exit code 1 means a breaking change and nothing else, so any failure gives 2. */
export async function diffCommand(before: string, after: string, flags: DiffFlags): Promise<void> {
  try {
    const diff = await diffMaps(await loadMap(before, flags), await loadMap(after, flags), { used: flags.used });
    process.exitCode = diff.breaking.length > 0 ? 1 : 0;
    print(flags.json ? safeJson(diff, 2) : renderDiff(diff, { style: styleFor(process.stdout) }).trimEnd());
  } catch (error) {
    report(error);
    process.exitCode = 2;
  }
}
