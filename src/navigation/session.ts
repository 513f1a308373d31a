import type { Format } from '../formats/custom.js';
import type { LinkResolver } from '../formats/link-resolver.js';
import type { Encoder } from '../forms/encode.js';
import type { RiskyMatcher } from '../forms/pattern.js';
import type { Cancellation } from '../http/cancellation.js';
import type { Pipeline } from '../http/pipeline.js';
import type { Telemetry } from '../http/telemetry.js';
import type { RelwayError } from '../model/errors.js';
import type { Values } from '../support/values.js';
import type { Mislabelling } from './mislabelling.js';
import type { OwnChanges } from './own-changes.js';
import type { RouteMemory } from './prefetch/route-memory.js';
import type { Root } from './root.js';
import type { Snapshot } from './snapshot.js';

/** Bounds on what a server can make the client do. Going past one gives `LIMIT_EXCEEDED`. */
export interface Limits {
  /**
   * Bytes of one body, after decompression.
   * @defaultValue 64 MiB
   */
  bodyBytes: number;
  /**
   * Levels of nesting in a document.
   * @defaultValue 256
   */
  depth: number;
  /**
   * Redirects of one request.
   * @defaultValue 20
   */
  redirects: number;
  /**
   * Pages of one `pages()` or `items()`.
   * @defaultValue 100000
   */
  pages: number;
  /**
   * Pages in a row that have no items, in one `pages()` or `items()`.
   * @defaultValue 500
   */
  emptyPages?: number;
}

/** What all the routes and resources of one client share. */
export interface Session extends Pipeline {
  root: Root;
  telemetry: Telemetry;
  /** Ends when the client is closed. */
  lifetime: Cancellation;
  timeout: number;
  deadline: number | undefined;
  concurrency: number;
  limits: Required<Limits>;
  /** In a browser, which revalidates by itself and hides redirects. */
  inBrowser: boolean;
  hasCache: boolean;
  accept: string;
  /** Undefined when the user has set `Accept`. */
  mislabelling: Mislabelling | undefined;
  ownChanges: OwnChanges;
  /** Present with `prefetch`. */
  routeMemory: RouteMemory | undefined;
  formats: readonly Format[];
  links: LinkResolver;
  encoders: readonly Encoder[];
  autofill: Values | undefined;
  hasCredentials: boolean;
  isTrusted(url: string): boolean;
  matchRisky: RiskyMatcher;
  /** The error for a reply with an error status. It holds a Resource, which the engine cannot make. */
  httpError(snapshot: Snapshot): RelwayError;
}
