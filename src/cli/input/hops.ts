import { takeStep, wholeOf } from '../../explore/follow.js';
import { stepByName } from '../../explore/steps.js';
import type { RelStep, Resource } from '../../index.js';
import { UsageError } from '../errors.js';
import type { WarningPrinter } from '../warnings.js';
import { literalsOf, type Pair, type Word } from './pairs.js';

/** A rel of the command line, with the pairs that come after it. */
export interface Hop {
  rel: string;
  pairs: Pair[];
}

export function toHops(words: Word[]): Hop[] {
  const hops: Hop[] = [];
  for (const { text, pair } of words) {
    // A rel may be a URL with a query.
    if (!pair || pair.name.includes('://')) hops.push({ rel: text, pairs: [] });
    else if (hops.length > 0) hops.at(-1)?.pairs.push(pair);
    else throw new UsageError(`"${pair.name}=…" must come after the rel that it belongs to.`);
  }
  return hops;
}

export interface HopOptions {
  /** Pass over an embedded copy, and read the resource from its URL. */
  fetch?: boolean | undefined;
  warnings: WarningPrinter;
}

/** The step that a hop stands for, and the resource to take it from: the whole one, if a copy lacks the rel. */
export async function planHop(
  here: Resource,
  { rel, pairs }: Hop,
  { fetch }: HopOptions,
): Promise<{ from: Resource; step: RelStep }> {
  const from = here.has(rel) ? here : await wholeOf(here);
  return { from, step: { ...stepByName(from, rel, literalsOf(pairs)), embedded: !fetch } };
}

export async function followHops(start: Resource, hops: Hop[], options: HopOptions): Promise<Resource> {
  let here = start;
  options.warnings.show(here.warnings);
  for (const hop of hops) {
    const { from, step } = await planHop(here, hop, options);
    here = await takeStep(from, step);
    options.warnings.show(here.warnings);
  }
  return here;
}
