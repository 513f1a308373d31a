import { append } from '../support/values.js';

/** Compares by code unit, since a locale's order differs between machines. */
export const compareText = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);

export const sortedSet = <T extends string>(members: Iterable<T>): T[] => [...new Set(members)].sort(compareText);

export const sortedByName = <T extends { name: string }>(members: readonly T[]): T[] =>
  members.toSorted((a, b) => compareText(a.name, b.name));

export const unlessEmpty = <T>(members: T[]): T[] | undefined => (members.length > 0 ? members : undefined);

/** A map leaves out a flag that is not set, so `false` becomes `undefined`. */
export const flag = (condition: unknown): true | undefined => (condition ? true : undefined);

export function groupBy<T>(members: Iterable<T>, keyOf: (member: T) => string): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const member of members) append(groups, keyOf(member), member);
  return groups;
}

/** The Jaccard index: the members that two sets share, divided by all their members. It runs from 0 to 1. */
export function similarity(a: ReadonlySet<string>, b: ReadonlySet<string>): number {
  const shared = [...a].filter((member) => b.has(member)).length;
  return a.size + b.size === 0 ? 1 : shared / (a.size + b.size - shared);
}

const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

/**
 * Picks the first member, the last, and others from all over a list. The steps follow the golden ratio, because a
 * fixed step could miss one of two kinds that alternate.
 */
export function pickSpread<T>(members: readonly T[], count: number): T[] {
  const places = new Set(members.length > 0 ? [0, members.length - 1] : []);
  for (let turn = 1; places.size < Math.min(count, members.length); turn++)
    places.add(Math.floor(((turn * GOLDEN_RATIO) % 1) * members.length));
  return [...places].slice(0, count).map((place) => members[place] as T);
}
