import { captureValues } from '../forms/input.js';
import { aBoolean, anObject, aString, type Check, must } from '../support/checks.js';
import { isPlain } from '../support/values.js';

/** How one rel is followed: what goes into its URL, and which of several matches is meant. */
export interface Step {
  /** Variables of a templated link. */
  params?: Record<string, unknown>;
  /** Pairs to add to the query. They replace pairs of the same name, and a list repeats its name. */
  query?: Record<string, unknown>;
  /** Selects by properties of the target's `data`. Dotted names look inside. Linked targets are fetched to find out. */
  where?: Record<string, unknown>;
  /** Selects by the link's `name`. */
  name?: string;
  /** Selects by class. With a list, all must be there. */
  class?: string | readonly string[];
  /** Selects by the link's media type, and asks for that type. */
  type?: string;
  /** Selects by profile. */
  profile?: string;
  /** Selects by position, after the other selectors. A negative one counts from the end. */
  index?: number;
  /**
   * `false` fetches the target although a copy is embedded.
   * @defaultValue `true`
   */
  embedded?: boolean;
}

/** A step with the rel that it follows. */
export interface RelStep extends Step {
  rel: string;
}

export const STEP_CHECKS: Record<keyof Step, Check> = {
  params: anObject,
  query: must('an object literal', isPlain),
  where: must('an object of property values', isPlain),
  name: aString,
  class: must('a string or a list of strings', (value) => [value].flat().every((name) => typeof name === 'string')),
  type: aString,
  profile: aString,
  index: must('a whole number', Number.isInteger),
  embedded: aBoolean,
};

/** A so that a route stays the same whatever the caller later does to the object. */
export function toRelStep(rel: string, step: Step | undefined): RelStep {
  aString(rel, 'rel');
  return step === undefined ? { rel } : { rel, ...copyStep(step) };
}

export function copyStep(step: Step = {}): Step {
  const entries = Object.entries(step).filter(([key, value]) => value !== undefined && Object.hasOwn(STEP_CHECKS, key));
  return captureValues(Object.fromEntries(entries), 'step');
}
