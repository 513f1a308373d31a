import { counted, escapeLine } from '../../explore/text.js';
import { generateTypes } from '../../survey/index.js';
import { UsageError } from '../errors.js';
import { writeOut } from '../input/files.js';
import { note, print } from '../terminal/output.js';
import { type CrawlFlags, loadMap } from './source.js';

/** `relway types`. */
export async function typesCommand(source: string, flags: CrawlFlags & { out?: string }): Promise<void> {
  if (/\.(?:json|har)$/i.test(flags.out ?? ''))
    throw new UsageError(`--out gets a TypeScript module, which does not belong in ${flags.out}. Name a .ts file.`);
  const map = await loadMap(source, flags);
  const module = generateTypes(map);
  if (flags.out === undefined) return print(module.trimEnd());
  await writeOut(flags.out, module);
  note(`Wrote the types of ${counted(map.kinds.length, 'kind')} to ${escapeLine(flags.out)}.`);
}
