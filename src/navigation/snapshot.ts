import type { Document } from '../formats/document.js';
import type { Reply } from '../http/exchange.js';
import { RelwayError, type TrailStep } from '../model/errors.js';
import type { HttpRequest } from '../model/message.js';
import type { Warning } from '../model/warning.js';
import { before, originOf, tryRequestUrl } from '../support/url.js';
import type { Position } from './failure.js';
import type { RelStep } from './step.js';

/** Where a walk starts, and the steps that it takes. */
export interface Plan {
  /** A snapshot, a URL to resolve against the root, or undefined for the root itself. */
  readonly from: Snapshot | string | undefined;
  readonly steps: readonly RelStep[];
}

/** How a document was reached. The embedded items of one step share it. */
export interface Visit extends Position {
  readonly reply: Reply;
  /** The method and the body of the request that the reply answers. */
  readonly sent: Pick<HttpRequest, 'method' | 'body'>;
  /** Where the reply's document can be read again. Undefined for an answer to a write that names no such place. */
  readonly location: string | undefined;
  /** For a further page: the URL of the collection's page that the walk began at. */
  readonly pageOf: string | undefined;
  /** For an item: URLs of pages of the collection that listed it. A write from here outdates them. */
  readonly listedIn: readonly string[];
  /** The document has the forms that `discover` found. */
  readonly isDiscovered?: boolean;
  /** The link, as in `#coupon`, named only a part of this document. */
  readonly isForPart?: boolean;
  readonly warnings: readonly Warning[];
  /** The plan that leads here from the root or a URL, if there is one, for bookmarks. */
  readonly plan: Plan | undefined;
}

/** A document and how it was reached. A Resource wraps one. */
export interface Snapshot {
  readonly document: Document;
  readonly visit: Visit;
}

export function withVisit({ document, visit }: Snapshot, changes: Partial<Visit>): Snapshot {
  return { document, visit: { ...visit, ...changes } };
}

export function withWarnings(snapshot: Snapshot, warnings: readonly Warning[]): Snapshot {
  return warnings.length === 0
    ? snapshot
    : withVisit(snapshot, { warnings: [...snapshot.visit.warnings, ...warnings] });
}

/** A snapshot of an earlier call, as the start of a new one, which has made no request and has no root to move. */
export function resume(snapshot: Snapshot): Snapshot {
  return withVisit(snapshot, { request: undefined, rootUrl: undefined });
}

/** The visit of a document's embedded copies. They are as stale as it is, but its other warnings are not about them. */
export function embeddedVisit(parent: Visit, trail: readonly TrailStep[]): Visit {
  const warnings = parent.warnings.filter(({ code }) => code === 'STALE');
  const listedIn = [...parent.listedIn, ...pagesOf(parent)];
  return { ...parent, trail, plan: undefined, listedIn, isForPart: false, warnings };
}

/** The URLs by which a page's collection is known: its own, and that of the page that the walk began at. */
export function pagesOf({ reply, pageOf }: Visit): string[] {
  return pageOf === undefined ? [reply.url] : [reply.url, pageOf];
}

/** The snapshot that a plan stands for, if it is a Resource's plan with no step left to take. */
export function heldSnapshot({ from, steps }: Plan): Snapshot | undefined {
  return typeof from === 'object' && steps.length === 0 ? from : undefined;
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

export function requireOwnUrl(snapshot: Snapshot): string {
  const url = ownUrl(snapshot);
  if (url !== undefined) return url;
  const message = `This resource from ${snapshot.visit.reply.url} has no URL of its own: it came with no self link.`;
  throw new RelwayError('LINK_NOT_FOUND', message, { available: snapshot.document.rels });
}
