import { existsSync } from 'node:fs';
import { counted } from '../../explore/text.js';
import { type ApiMap, mapApi, readMap } from '../../survey/index.js';
import { hasScheme } from '../address.js';
import { withConnection } from '../connect.js';
import { UsageError, warn } from '../errors.js';
import type { ConnectionFlags } from '../flags.js';
import { withProgress } from '../terminal/progress.js';

/** The flags of every command that may crawl. */
export interface CrawlFlags extends ConnectionFlags {
  budget?: number;
  samples?: number;
  concurrency?: number;
}

/** A mistyped file name must not be taken for a host. */
function isFile(source: string): boolean {
  if (hasScheme(source) || source.startsWith('@')) return false;
  return existsSync(source) || /^[./\\~]|^[a-z]:\\|\.(?:json|har)$|^(?!localhost\b)[^.:]*$/i.test(source);
}

/** The map in a file, or of the API at a URL. */
export async function loadMap(source: string, flags: CrawlFlags): Promise<ApiMap> {
  if (isFile(source)) return readMap(source);
  if (flags.offline) throw new UsageError('A map is of the API as it is now, so --offline does not apply.');
  const { budget, samples, concurrency } = flags;
  const map = await withConnection(source, flags, ({ url, options }) =>
    withProgress('Mapping', (update) =>
      mapApi(url, {
        ...options,
        budget,
        samples,
        concurrency,
        onProgress: ({ pages, kinds }) => update(`Mapping: ${counted(pages, 'page')}, ${counted(kinds, 'kind')}`),
      }),
    ),
  );
  if (map.endedAtBudget)
    warn('The crawl ended at its page budget, so this map is not complete. Raise it with --budget.');
  return map;
}
