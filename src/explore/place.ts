import type { Bookmark, RelStep, Resource } from '../index.js';
import type { Target } from './groups.js';
import type { Move } from './journal.js';

/** The way to a place: rels from the root, or from a URL. */
export type PlaceRoute = Omit<Bookmark, 'version'>;

/** Where a walk is, and how it got there. */
export interface Place {
  resource: Resource;
  move: Move;
  /** The rels and actions on the way, for a prompt or breadcrumbs. */
  trail: string[];
  /** The way back here, for a bookmark. Undefined for an answer that has no address. */
  route: PlaceRoute | undefined;
  /** How many writes had been sent when it was read. After another, it may be out of date. */
  writes: number;
}

/** A link or an item on a place's screen, or on a later page of its list, which `pageSteps` lead to. */
export interface PagedTarget extends Target {
  pageSteps?(): RelStep[];
}

/** A trail's labels, with each run of equal ones counted, as when pages are turned. */
export function runsOf(labels: string[]): [label: string, count: number][] {
  const runs: [label: string, count: number][] = [];
  for (const label of labels) {
    const last = runs.at(-1);
    if (last?.[0] === label) last[1]++;
    else runs.push([label, 1]);
  }
  return runs;
}
