import type { ClientOptions } from '../index.js';
import { aFunction, aPositiveCount, must, shape } from '../support/checks.js';
import { withoutUndefined } from '../support/values.js';
import { Crawl } from './crawl/crawl.js';
import { describeKind } from './crawl/describe.js';
import type { Group } from './crawl/group.js';
import { nameGroups } from './crawl/naming.js';
import { PageReader } from './crawl/page-reader.js';
import { Paths } from './crawl/paths.js';
import { problemsOf } from './crawl/problems.js';
import { compareText, flag, sortedByName } from './lists.js';
import { type ApiMap, MAP_VERSION } from './map/model.js';

/** The options of `mapApi`: a client's, and these. */
export interface MapOptions extends Omit<ClientOptions, 'cache' | 'breaker' | 'autofill' | 'concurrency'> {
  /**
   * The most pages to read.
   * @defaultValue 500
   */
  budget?: number | undefined;
  /**
   * How many resources to fetch of each kind. Embedded copies cost no request, and do not count.
   * @defaultValue 5
   */
  samples?: number | undefined;
  /**
   * The most requests at a time.
   * @defaultValue 4
   */
  concurrency?: number | undefined;
  /** Aborting it ends the crawl with `ABORTED`. */
  signal?: AbortSignal | undefined;
  /** Called after each page, with the totals so far. */
  onProgress?: ((progress: { pages: number; kinds: number }) => void) | undefined;
}

const checkSettings = shape({
  root: must('a URL or a string', (root) => typeof root === 'string' || root instanceof URL),
  budget: aPositiveCount,
  samples: aPositiveCount,
  concurrency: aPositiveCount,
  onProgress: aFunction,
});

/**
 * Crawls an API with GET, and describes each kind of resource in it. A link that fails is noted in the map.
 *
 * @example
 * ```ts
 * import { bearer } from 'relway';
 * import { mapApi, writeMap } from 'relway/survey';
 *
 * const map = await mapApi('https://polls.example/', { auth: bearer(token), budget: 200 });
 * await writeMap('map.json', map);
 * ```
 * @throws The error of the root's request, such as `HTTP_ERROR` or `NETWORK_ERROR`, if the root cannot be read.
 * @throws `UNSUPPORTED_MEDIA_TYPE` if the root is not hypermedia, `INVALID_OPTION` for a wrong option, and `ABORTED`.
 */
export async function mapApi(root: string | URL, options: MapOptions = {}): Promise<ApiMap> {
  const { budget = 500, samples = 5, concurrency = 4, signal, onProgress, ...clientOptions } = options;
  checkSettings({ root, budget, samples, concurrency, onProgress }, '');
  const onPage = (pages: number): void => onProgress?.({ pages, kinds: crawl.groups.length });
  const reader = new PageReader(root, clientOptions, { budget, concurrency, signal, onPage });
  const crawl: Crawl = new Crawl(reader, { samples, maxKinds: Math.max(budget * 2, 1000) });
  try {
    await crawl.run();
  } finally {
    await reader.close();
  }
  return toMap(crawl.groups, reader);
}

function toMap(groups: Group[], { scope, isOverBudget }: PageReader): ApiMap {
  const names = nameGroups(groups);
  const context = { names, paths: new Paths(groups, scope) };
  const problems = [...names].flatMap(([group, name]) => problemsOf(group, name, scope));
  return withoutUndefined({
    relwayMap: MAP_VERSION,
    root: names.get(groups[0] as Group) as string,
    conventions: true as const,
    endedAtBudget: flag(isOverBudget),
    kinds: sortedByName(groups.map((group) => describeKind(group, context))),
    problems: problems.sort((a, b) => compareText(a.kind, b.kind) || compareText(a.message, b.message)),
  });
}
