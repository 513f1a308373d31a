import { groupBy, sortedSet } from '../lists.js';
import type { Edge, Group } from './group.js';
import type { LinkTarget } from './sample.js';
import type { Scope } from './targets.js';
import { isPlural, slug, stem } from './words.js';

const MASK = '*';
const VERSION = /^(?:api|v\d{1,2}(?:\.\d{1,2})?)$/i;
const WORD = /^[a-z]{1,20}(?:[-_][a-z]{1,20}){0,3}$|^[a-z]+(?:[A-Z][a-z]+){1,3}$/;
const NUMBERED_PREFIX = /^[a-z]{1,12}\d{1,2}$/;

const prefixOf = (segments: string[], index: number): string => segments.slice(0, index + 1).join('/');

/**
 * Turns URLs into patterns such as `/orders/*`, which show when a URL moves and hold no data. A segment that might be
 * data is masked. A move may then go unreported, which is safe, because a client absorbs a moved URL.
 */
export class Paths {
  /** The stems of rels, actions and classes. The map has these words anyway, so a path may show them too. */
  readonly #vocabulary: Set<string>;
  /** Each path prefix that ends in an id, such as `orders/17`. The id is masked in every path with that prefix. */
  readonly #ids = new Set<string>();
  readonly #scope: Scope;

  constructor(groups: Group[], scope: Scope) {
    const edges = groups.flatMap((group) => group.edges);
    const names = [...edges.map(({ name }) => name), ...groups.flatMap(({ label }) => label.classes)];
    this.#vocabulary = new Set(names.map(stem).filter(Boolean));
    this.#scope = scope;
    for (const edge of edges) this.#findIds(edge);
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

  #findIds(edge: Edge): void {
    for (const target of edge.sources.keys()) {
      const { segments = [] } = target;
      for (const index of segments.keys())
        if (this.#isId(edge, target, index)) this.#ids.add(prefixOf(segments, index));
    }
  }

  #isId(edge: Edge, target: LinkTarget, index: number): boolean {
    const { segments = [], copy } = target;
    const segment = segments[index] as string;
    const previous = segments[index - 1];
    const isLast = index === segments.length - 1;
    if (this.#scope.redact(segment) !== segment) return true;
    if (VERSION.test(segment) || this.#vocabulary.has(stem(segment))) return false;
    const isWord = WORD.test(segment) || (index === 0 && !isLast && NUMBERED_PREFIX.test(segment));
    const samples = [edge.sources.get(target), edge.read.get(target), copy];
    const occursInData = samples.some((sample) => sample?.words.has(slug(segment)));
    const namesListMember = isLast && edge.isList;
    const isWhereIdsGo = previous !== undefined && !VERSION.test(previous) && (isLast || isPlural(previous));
    return !isWord || occursInData || namesListMember || isWhereIdsGo;
  }
}

function byLength({ sources }: Edge): string[][][] {
  const paths = [...sources.keys()].flatMap(({ segments }) => (segments ? [segments] : []));
  return [...groupBy(paths, ({ length }) => String(length)).values()];
}
