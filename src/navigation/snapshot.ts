import type { Document } from '../formats/document.js';
import type { Reply } from '../http/exchange.js';
import type { TrailStep } from '../model/errors.js';
import type { Warning } from '../model/warning.js';
import { before, originOf, tryRequestUrl } from '../support/url.js';
import type { Session } from './session.js';
import type { RelStep } from './step.js';

/** Where a walk starts, and the steps that it takes. */
export interface Plan {
  /** A snapshot, a URL to resolve against the root, or undefined for the root itself. */
  from: Snapshot | string | undefined;
  steps: readonly RelStep[];
}

/** How a document was reached. The embedded items of one step share it. */
export interface Visit {
  session: Session;
  reply: Reply;
  /** Where the reply's document can be read again. Undefined for an answer to a write that names no such place. */
  location: string | undefined;
  trail: readonly TrailStep[];
  /** This or an earlier hop came from the cache. */
  usedCache: boolean;
  warnings: readonly Warning[];
  /** The plan that leads here from the root or a URL, if there is one, for bookmarks. */
  plan: Plan | undefined;
}

/** What a Resource wraps. */
export interface Snapshot {
  document: Document;
  visit: Visit;
}

/**
 * An embedded item's snapshot. It is no literal, since V8 learns to put the objects of a literal that come in thousands
 * straight into the old generation, where they keep their whole document from being collected.
 */
export class ItemSnapshot implements Snapshot {
  readonly document: Document;
  readonly visit: Visit;

  constructor(document: Document, visit: Visit) {
    this.document = document;
    this.visit = visit;
  }
}

export function withWarnings(snapshot: Snapshot, warnings: readonly Warning[]): Snapshot {
  if (warnings.length === 0) return snapshot;
  const { document, visit } = snapshot;
  return { document, visit: { ...visit, warnings: [...visit.warnings, ...warnings] } };
}

/**
 * The URL of the thing itself. `self` outranks an alias such as `/orders/latest`, which may lead elsewhere tomorrow.
 * It does not when only the query differs, as later pages often claim the first page's URL,
 * or when it is on another origin, as behind a proxy that does not rewrite it.
 */
export function ownUrl({ document, visit }: Snapshot): string | undefined {
  const self = tryRequestUrl(document.self);
  const fetched = document.parent ? undefined : visit.location;
  if (self === undefined || fetched === undefined) return self ?? fetched;
  return originOf(self) !== originOf(fetched) || before('?', self) === before('?', fetched) ? fetched : self;
}
