import type { AnyKind, Kind, RelOf, TargetOf } from '../api/kind.js';
import { Resource } from '../api/resource.js';
import { Route } from '../api/route.js';
import { runCall } from '../api/run.js';
import type { ClientEvents } from '../http/events.js';
import { EVENT_NAMES } from '../http/log.js';
import type { Stats } from '../http/stats.js';
import { RelwayError } from '../model/errors.js';
import { type Bookmark, readBookmark } from '../navigation/bookmark.js';
import { locateStart } from '../navigation/reading/walk.js';
import type { Session } from '../navigation/session.js';
import type { Step } from '../navigation/step.js';
import { aFunction, must, oneOf } from '../support/checks.js';
import { tryRequestUrl } from '../support/url.js';

const aUrl = must('a URL or a string', (url) => typeof url === 'string' || url instanceof URL);

/**
 * The way into one API. `createClient` makes it.
 *
 * @example
 * ```ts
 * const orders = await api.follow('orders');
 * await api.close();
 * ```
 */
export class Client<Api extends Kind = AnyKind> {
  readonly #session: Session;
  readonly #root: Route<Api>;

  /** @internal */
  constructor(session: Session) {
    this.#session = session;
    this.#root = new Route(session, { from: undefined, steps: [] });
  }

  /**
   * The Route to the root document.
   *
   * @example
   * ```ts
   * console.log((await api.root()).rels);
   * ```
   */
  root(): Route<Api> {
    return this.#root;
  }

  /**
   * Short for `root().follow(rel, step)`.
   *
   * @example
   * ```ts
   * const order = await api.follow('order', { params: { id: 7 } });
   * ```
   * @throws `INVALID_OPTION` for a wrong step.
   */
  follow<Rel extends RelOf<Api>>(rel: Rel, step?: Step): Route<TargetOf<Api, Rel>> {
    return this.#root.follow(rel, step);
  }

  /**
   * A Route that starts at a URL, which is resolved against the root.
   *
   * @example
   * ```ts
   * const order = await api.go('/orders/7');
   * ```
   * @throws `INVALID_OPTION` if it is neither a URL nor a string.
   */
  go<K extends Kind = AnyKind>(url: string | URL): Route<K> {
    aUrl(url, 'url');
    return new Route(this.#session, { from: String(url), steps: [] });
  }

  /**
   * The Route that `route.toJSON()` saved, from that object or from its JSON text.
   *
   * @example
   * ```ts
   * const saved = JSON.stringify(api.follow('orders'));
   * const orders = await api.route(saved);
   * ```
   * @throws `INVALID_OPTION` for a damaged bookmark, or one from a newer release.
   */
  route<K extends Kind = AnyKind>(bookmark: Bookmark | string): Route<K> {
    return new Route(this.#session, readBookmark(bookmark));
  }

  /**
   * Makes the cache forget a Resource or a URL, with any query and with its further pages. With no target, it forgets
   * everything. A relative URL is resolved against the root.
   *
   * @example
   * ```ts
   * await api.evict(resource); // after a webhook has said that it changed
   * ```
   * @throws `INVALID_OPTION` for any other target; `INVALID_LINK` for text that is no http URL.
   */
  evict<K extends Kind>(target?: Resource<K> | string | URL): Promise<void> {
    return runCall(this.#session, { options: undefined, check: undefined }, async (call) => {
      if (target === undefined) return forget(call.session, [undefined]);
      if (!(target instanceof Resource)) aUrl(target, 'target');
      const urls =
        target instanceof Resource
          ? [target.url, tryRequestUrl(target.self)]
          : [(await locateStart(call, String(target))).url];
      return forget(
        call.session,
        urls.filter((url) => url !== undefined),
      );
    });
  }

  /**
   * Subscribes to an event, and gives the function that ends the subscription.
   *
   * @example
   * ```ts
   * const stop = api.on('warning', ({ message }) => console.warn(message));
   * ```
   * @throws `INVALID_OPTION` for an unknown event.
   */
  on<Name extends keyof ClientEvents>(event: Name, listener: (event: ClientEvents[Name]) => unknown): () => void {
    oneOf(...EVENT_NAMES)(event, 'event');
    aFunction(listener, 'listener');
    return this.#session.telemetry.on(event, listener);
  }

  /**
   * Counts and latency percentiles since the client was made.
   *
   * @example
   * ```ts
   * console.log(api.stats());
   * ```
   */
  stats(): Stats {
    return this.#session.telemetry.counters.snapshot();
  }

  /**
   * Hides the tokens and passwords that this client has handled, for text that you are about to log or store.
   *
   * @example
   * ```ts
   * console.log(api.redact(resource.text()));
   * ```
   */
  redact(text: string): string {
    return this.#session.telemetry.secrets.redact(String(text));
  }

  /**
   * Ends its pending and later calls with `ABORTED`. A dispatcher or store that you gave it stays open.
   *
   * @example
   * ```ts
   * process.once('SIGTERM', () => api.close());
   * ```
   */
  async close(): Promise<void> {
    this.#session.lifetime.cancel(new RelwayError('ABORTED', 'The client was closed.'));
  }
}

/** An undefined URL stands for everything. */
async function forget(session: Session, urls: (string | undefined)[]): Promise<void> {
  for (const url of new Set(urls)) await session.evict(url);
  session.ownChanges.announce();
}
