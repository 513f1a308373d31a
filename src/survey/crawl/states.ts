import { createHash } from 'node:crypto';
import { compareText, groupBy, sortedSet, unlessEmpty } from '../lists.js';
import { namesAState } from '../map/names.js';
import { membersOf, type Sample, type Section } from './sample.js';
import { looksLikeData } from './words.js';

// What a resource offers may depend on its state, so a diff has to know whether two crawls met the same states.
// A map therefore has a short hash of each state, from which the values cannot be read back.

const MAX_STATES = 16;
/** How many resources must have a member before it is tied to their states. A property is often simply optional. */
const MIN_RESOURCES: Record<Section, number> = { actions: 1, rels: 2, properties: 3 };

function isState([name, value]: [string, unknown]): boolean {
  const isCode = ['boolean', 'number'].includes(typeof value) || (typeof value === 'string' && !looksLikeData(value));
  return isCode && namesAState(name, [typeof value]);
}

/** Four letters that stand for the values of properties such as `status`, `type` and `archived`. */
export function stateOf(properties: [string, unknown][]): string | undefined {
  const stateValues = properties.filter(isState).sort(([a], [b]) => compareText(a, b));
  if (stateValues.length === 0) return undefined;
  const digest = createHash('sha256').update(JSON.stringify(stateValues)).digest();
  return String.fromCharCode(...digest.subarray(0, 4).map((byte) => 97 + (byte % 26)));
}

/** The states of some samples. If there are very many, the property is ordinary data, and none is returned. */
export function statesOf(samples: Sample[]): string[] | undefined {
  const states = sortedSet(samples.flatMap(({ state }) => state ?? []));
  return states.length > MAX_STATES ? undefined : unlessEmpty(states);
}

/** The states that a member goes with: each sample in one of them has it, and no other does. */
export function statesWith(samples: Sample[], section: Section, name: string): string[] | undefined {
  const has = (sample: Sample): boolean => membersOf(sample, section).has(name);
  const copiesHaveIt = samples.some((sample) => sample.isCopy && has(sample));
  const evidence = samples.filter(({ isCopy }) => copiesHaveIt || !isCopy);
  const owners = evidence.filter(has);
  const states = statesOf(owners) ?? [];
  const isExplained = evidence.every((sample) => has(sample) === states.includes(sample.state ?? ''));
  const resources = groupBy(owners.entries(), ([index, { addresses }]) => addresses[0] ?? String(index));
  return isExplained && resources.size >= MIN_RESOURCES[section] ? states : undefined;
}
