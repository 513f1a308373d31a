import { invalidOption } from '../model/errors.js';
import { aString, listOf, must, shape } from '../support/checks.js';
import { isRecord } from '../support/values.js';
import { type Plan, requireOwnUrl } from './snapshot.js';
import { type RelStep, STEP_CHECKS, toRelStep } from './step.js';

const VERSION = 1;

/** A Route as plain JSON. */
export interface Bookmark {
  version: number;
  /** Present only when the route does not start at the root: after `go(url)`, or at an item or a write's result. */
  start?: string;
  steps: RelStep[];
}

/** The same plan from the root or a URL, if the way to its first resource is known. */
export function fromStart(plan: Plan): Plan | undefined {
  if (typeof plan.from !== 'object') return plan;
  const earlier = plan.from.visit.plan;
  return earlier && { from: earlier.from, steps: [...earlier.steps, ...plan.steps] };
}

export function toBookmark(plan: Plan): Bookmark {
  const { from, steps } = fromStart(plan) ?? plan;
  const start = typeof from === 'object' ? requireOwnUrl(from) : from;
  // As text, a large integer fills a template and matches a `where` just as it did before.
  const text = JSON.stringify({ version: VERSION, start, steps }, (_, value: unknown) =>
    typeof value === 'bigint' ? String(value) : value,
  );
  return JSON.parse(text) as Bookmark;
}

const checkBookmark = shape({
  version: must(`${VERSION}`, (version) => version === VERSION),
  start: aString,
  steps: listOf(shape({ rel: aString, ...STEP_CHECKS })),
});

export function readBookmark(given: unknown): Plan {
  const json = typeof given === 'string' ? parse(given) : given;
  if (!isRecord(json) || json.version === undefined || json.steps === undefined) {
    throw invalidOption('route', 'must be what route.toJSON() gave, with "version" and "steps"');
  }
  if (typeof json.version === 'number' && json.version > VERSION) {
    throw invalidOption(
      'route',
      `has version ${json.version}, and this release reads up to ${VERSION}. Upgrade relway`,
    );
  }
  checkBookmark(json, 'route');
  const { start, steps } = json as unknown as Bookmark;
  return { from: start, steps: steps.map((step) => toRelStep(step.rel, step)) };
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text.replace(/^\ufeff/, ''));
  } catch (cause) {
    throw invalidOption('route', 'is text that is not valid JSON', cause);
  }
}
