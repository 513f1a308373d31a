import type { Place } from '../../explore/place.js';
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

/** Whether it is the answer to a write and has no URL of its own to be read from. */
export const isAnswer = ({ way }: Stop): boolean => way?.segment.kind === 'answer';
