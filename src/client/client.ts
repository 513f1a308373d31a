import type { ClientEvents } from '../http/events.js';
import { EVENT_NAMES } from '../http/log.js';
import type { Stats } from '../http/stats.js';
import { RelwayError } from '../model/errors.js';
import { type Bookmark, readBookmark } from '../navigation/bookmark.js';
import type { AnyKind, Kind, RelOf, TargetOf } from '../navigation/kind.js';
import { Route } from '../navigation/route.js';
import type { Session } from '../navigation/session.js';
import type { Step } from '../navigation/step.js';
import { aFunction, must, oneOf } from '../support/checks.js';

const aUrl = must('a URL or a string', (url) => typeof url === 'string' || url instanceof URL);

/** The way into one API. `createClient` makes it. */
export class Client<Api extends Kind = AnyKind> {
  readonly #session: Session;
  readonly #root: Route<Api>;

  /** @internal */
  constructor(session: Session) {
    this.#session = session;
    this.#root = new Route(session, { from: undefined, steps: [] });
  }

  /** The Route to the root document. */
  root(): Route<Api> {
    return this.#root;
  }

  /** Short for `root().follow(rel, step)`. */
  follow<Rel extends RelOf<Api>>(rel: Rel, step?: Step): Route<TargetOf<Api, Rel>> {
    return this.#root.follow(rel, step);
  }

  /** A Route that starts at a URL, which is resolved against the root. */
  go<K extends Kind = AnyKind>(url: string | URL): Route<K> {
    aUrl(url, 'url');
    return new Route(this.#session, { from: String(url), steps: [] });
  }

  /** The Route that `route.toJSON()` saved, from that object or from its JSON text. */
  route<K extends Kind = AnyKind>(bookmark: Bookmark | string): Route<K> {
    return new Route(this.#session, readBookmark(bookmark));
  }

  /** Subscribes to an event, and gives the function that ends the subscription. */
  on<Name extends keyof ClientEvents>(event: Name, listener: (event: ClientEvents[Name]) => unknown): () => void {
    oneOf(...EVENT_NAMES)(event, 'event');
    aFunction(listener, 'listener');
    return this.#session.telemetry.on(event, listener);
  }

  /** Counts and latency percentiles since the client was made. */
  stats(): Stats {
    return this.#session.telemetry.counters.snapshot();
  }

  /** Hides the tokens and passwords that this client has handled, for text that you are about to log or store. */
  redact(text: string): string {
    return this.#session.telemetry.secrets.redact(String(text));
  }

  /** Ends its pending and later calls with `ABORTED`. A dispatcher or store that you gave it stays open. */
  async close(): Promise<void> {
    this.#session.lifetime.cancel(new RelwayError('ABORTED', 'The client was closed.'));
  }
}
