import type { RequestEvent } from '../http/events.js';
import { hasCode, type TrailStep } from '../model/errors.js';
import { NONE } from '../support/values.js';

/** How far a walk has come. Each step takes a position, and gives a new one with its result or its failure. */
export interface Position {
  readonly trail: readonly TrailStep[];
  /** A hop so far came from the cache, so what it said may be out of date. */
  readonly usedCache: boolean;
  /** The root that the walk started from. Undefined when it started from a Resource. */
  readonly rootUrl: string | undefined;
  /** The call's latest request, if it has made one. */
  readonly request: RequestEvent | undefined;
}

export const START: Position = { trail: NONE, usedCache: false, rootUrl: undefined, request: undefined };

export function afterStep({ trail, usedCache, rootUrl, request }: Position, step: TrailStep): Position {
  return { trail: [...trail, step], usedCache, rootUrl, request };
}

/** What the engine throws: an error, and where it arose. Healing reads it, and `api/` turns it into a public error. */
export class Failure {
  readonly error: unknown;
  readonly position: Position;
  /** A method that can write sent only a GET, such as a search form's, so its error has no outcome. */
  readonly isRead: boolean;

  constructor(error: unknown, position: Position, { isRead = false } = {}) {
    this.error = error;
    this.position = position;
    this.isRead = isRead;
  }

  hasStatus(...statuses: number[]): boolean {
    return hasCode(this.error, 'HTTP_ERROR') && statuses.includes(this.error.status ?? 0);
  }
}

/** Gives what was thrown a position, unless an inner step has given it one. */
export function failureAt(position: Position, thrown: unknown): Failure {
  return thrown instanceof Failure ? thrown : new Failure(thrown, position);
}

/** Runs work that does no I/O, and gives its error a position. */
export function runAt<T>(position: Position, work: () => T): T {
  try {
    return work();
  } catch (thrown) {
    throw failureAt(position, thrown);
  }
}
