import { groupBy, sortedSet } from '../lists.js';
import type { Edge, Group } from './group.js';
import type { Target } from './sample.js';
import type { Site } from './targets.js';
import { isPlural, slug, stem } from './words.js';

const MASK = '*';
const VERSION = /^(?:api|v\d{1,2}(?:\.\d{1,2})?)$/i;
const WORD = /^[a-z]{1,20}(?:[-_][a-z]{1,20}){0,3}$|^[a-z]+(?:[A-Z][a-z]+){1,3}$/;
const NUMBERED_PREFIX = /^[a-z]{1,12}\d{1,2}$/;

const prefixOf = (segments: string[], index: number): string => segments.slice(0, index + 1).join('/');

/**
 * Turns URLs into patterns that show a move and hold no data. In doubt a segment is masked:
 * a move may then go unreported, but no client is hurt by one.
 */
export class Paths {
  /** The names that the map holds anyway. */
  readonly #vocabulary: Set<string>;
  /** The starts of paths that end in an id. Whatever lies below one has that id too. */
  readonly #ids = new Set<string>();
  readonly #site: Site;

  constructor(groups: Group[], site: Site) {
    const edges = groups.flatMap((group) => group.edges);
    const names = [...edges.map(({ name }) => name), ...groups.flatMap(({ label }) => label.classes)];
    this.#vocabulary = new Set(names.map(stem).filter(Boolean));
    this.#site = site;
    for (const edge of edges) this.#learn(edge);
  }

  of(edge: Edge): string[] {
    const patterns = byLength(edge).map((paths) => {
      const [first = []] = paths;
      return first.map((segment, index) => {
        const isFixed = paths.every((path) => path[index] === segment && !this.#ids.has(prefixOf(path, index)));
        return isFixed ? segment : MASK;
      });
    });
    return sortedSet(patterns.map((segments) => `/${segments.join('/')}`));
  }

  #learn(edge: Edge): void {
    for (const target of edge.holders.keys()) {
      const { segments = [] } = target;
      for (const index of segments.keys())
        if (this.#isId(edge, target, index)) this.#ids.add(prefixOf(segments, index));
    }
  }

  #isId(edge: Edge, target: Target, index: number): boolean {
    const { segments = [], copy } = target;
    const segment = segments[index] as string;
    const previous = segments[index - 1];
    const isLast = index === segments.length - 1;
    if (this.#site.redact(segment) !== segment) return true;
    if (VERSION.test(segment) || this.#vocabulary.has(stem(segment))) return false;
    if (!WORD.test(segment) && !(index === 0 && !isLast && NUMBERED_PREFIX.test(segment))) return true;
    if ([edge.holders.get(target), edge.read.get(target), copy].some((one) => one?.words.has(slug(segment))))
      return true;
    if (isLast && edge.isList) return true;
    return previous !== undefined && !VERSION.test(previous) && (isLast || isPlural(previous));
  }
}

function byLength({ holders }: Edge): string[][][] {
  const paths = [...holders.keys()].flatMap(({ segments }) => (segments ? [segments] : []));
  return [...groupBy(paths, ({ length }) => String(length)).values()];
}
