import { createHash } from 'node:crypto';
import { compareText, groupBy, sortedSet, unlessEmpty } from '../lists.js';
import { namesAState } from '../map/names.js';
import { membersOf, type Sample, type Section } from './sample.js';
import { looksLikeData } from './words.js';

// What a resource offers may depend on its state, so a diff has to know whether two crawls met the same states.
// A fingerprint tells that, and is too short to hold a value.

const MOST_STATES = 16;
/** The resources it takes to believe that a member goes with a state. A property is more often simply optional. */
const EVIDENCE: Record<Section, number> = { actions: 1, rels: 2, properties: 3 };

function isState([name, value]: [string, unknown]): boolean {
  const isCode = ['boolean', 'number'].includes(typeof value) || (typeof value === 'string' && !looksLikeData(value));
  return isCode && namesAState(name, typeof value === 'boolean');
}

/** Four letters that stand for the values of properties such as `status`, `type` and `archived`. */
export function stateOf(properties: [string, unknown][]): string | undefined {
  const facts = properties.filter(isState).sort(([a], [b]) => compareText(a, b));
  if (facts.length === 0) return undefined;
  const digest = createHash('sha256').update(JSON.stringify(facts)).digest();
  return String.fromCharCode(...digest.subarray(0, 4).map((byte) => 97 + (byte % 26)));
}

/** The states of some samples, unless there are so many that they are plain data. */
export function statesOf(samples: Sample[]): string[] | undefined {
  const states = sortedSet(samples.flatMap(({ state }) => state ?? []));
  return states.length > MOST_STATES ? undefined : unlessEmpty(states);
}

/** The states that a member goes with: each sample in one of them has it, and no other does. */
export function statesWith(samples: Sample[], section: Section, name: string): string[] | undefined {
  const has = (sample: Sample): boolean => membersOf(sample, section).has(name);
  const copiesHaveIt = samples.some((sample) => sample.isCopy && has(sample));
  const evidence = samples.filter(({ isCopy }) => copiesHaveIt || !isCopy);
  const holders = evidence.filter(has);
  const states = statesOf(holders) ?? [];
  const isExplained = evidence.every((sample) => has(sample) === states.includes(sample.state ?? ''));
  const resources = groupBy(holders.entries(), ([index, { addresses }]) => addresses[0] ?? String(index));
  return isExplained && resources.size >= EVIDENCE[section] ? states : undefined;
}
