import type { Place } from '../../explore/place.js';
import { isPagingRel } from '../../support/rel-names.js';
import type { Segment } from './address.js';

/** A place that the page has been shown, with the route that leads to it. */
export interface Stop {
  id: string;
  place: Place;
  address: string;
  /** Absent at the root. */
  way: { from: Stop; segment: Segment } | undefined;
}

/** The stops from the root to this one. */
export function trailOf(stop: Stop): Stop[] {
  const trail: Stop[] = [];
  for (let one: Stop | undefined = stop; one; one = one.way?.from) trail.push(one);
  return trail.reverse();
}

/** Whether a way turns the page of a list. */
export const isPageTurn = (way: Stop['way']): boolean =>
  way?.segment.kind === 'rel' && isPagingRel(way.segment.step.rel);

/** The page of the same list that the walk has already been on, if a turn of the page leads back to one. */
export function earlierPage({ resource }: Place, way: Stop['way']): Stop | undefined {
  if (!way || !isPageTurn(way)) return undefined;
  const trail = trailOf(way.from);
  const pages = trail.slice(trail.findLastIndex((stop) => !isPageTurn(stop.way)));
  // The list is often reached at `/books`, and calls itself `/books?page=0`.
  if (pages[0]?.place.resource.self === resource.url) return pages[0];
  return pages.find(({ place }) => place.resource.url === resource.url);
}

/** Whether it is the answer to a write and has no URL of its own to be read from. */
export const isAnswer = ({ way }: Stop): boolean => way?.segment.kind === 'answer';
