// Which targets of an edge are fetched, and how many.
import { groupBy, pickSpread } from '../lists.js';
import { featuresOf } from './features.js';
import type { Edge, Group } from './group.js';
import { recognise } from './recognise.js';
import { type LinkTarget, labelKey, type Sample } from './sample.js';
import { splitByKind } from './split.js';

const EXTRA_SAMPLES_PER_STATE = 2;

/** The targets to fetch, each URL once, the most telling first. */
export interface SamplingPlan {
  queue: LinkTarget[];
  /** How many different variants there are among them. See `variantOf`. */
  variants: number;
}

/** One target of each variant comes first, and then targets from all over the list. */
export function planSampling(targets: LinkTarget[], triedUrls: ReadonlySet<string | undefined>): SamplingPlan {
  const firstOfEach = (lists: Iterable<LinkTarget[]>): LinkTarget[] => [...lists].flatMap(([first]) => first ?? []);
  const untried = targets.filter(({ url }) => url !== undefined && !triedUrls.has(url));
  const distinct = firstOfEach(groupBy(untried, ({ url }) => url as string).values());
  const variants = [...groupBy(distinct, variantOf).values()];
  const queue = new Set([...firstOfEach(variants), ...pickSpread(variants.flat(), Infinity)]);
  return { queue: [...queue], variants: variants.length };
}

/**
 * What can be told of a target before it is fetched: its copy's state and members, or else the words of its folder.
 * Targets that differ in this may be of different kinds or in different states, so each variant is worth a request.
 */
function variantOf({ copy, segments = [] }: LinkTarget): string {
  if (copy) return [copy.state, ...featuresOf(copy).names].sort().join();
  const folder = segments.slice(0, -1);
  return folder.filter((segment) => !/\d/.test(segment)).join('/');
}

/** How many of an edge's targets to fetch in all, judged by the `samples` that have been fetched so far. */
export function sampleSize(
  edge: Edge,
  samples: Sample[],
  { variants, perKind, groups }: { variants: number; perKind: number; groups: Group[] },
): number {
  const byLabel = groupBy(samples, ({ label }) => labelKey(label));
  const kinds = [...byLabel].flatMap(([key, labelled]) =>
    splitByKind(labelled, (sample) => sample).map((ofOneKind) => ({ samples: ofOneKind, key, edge })),
  );

  // A link to a kind that is sampled along another edge needs only one request for each variant, to confirm it.
  const group = kinds.length === 1 && kinds[0] && !edge.isList ? recognise(kinds[0], groups) : undefined;
  if (group && group.parentEdge !== edge) return Math.min(edge.isPaging ? 1 : variants, perKind);

  // If the targets looked alike but turn out to be in several states, there may be more states to find.
  const states = variants > 1 ? 1 : new Set(samples.map(({ state }) => state)).size;
  const forKinds = perKind * Math.max(kinds.length, 1);
  const forFurtherStates = Math.min(EXTRA_SAMPLES_PER_STATE * Math.max(states - 1, 0), perKind);
  return forKinds + forFurtherStates;
}
