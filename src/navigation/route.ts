import { type Bookmark, fromStart, toBookmark } from './bookmark.js';
import { begin, runCall } from './call.js';
import {
  type CallOptions,
  checkCall,
  joined,
  type SendRequest,
  type SubmitOptions,
  type WriteOptions,
} from './call-options.js';
import { INSPECT, type Inspector } from './inspect.js';
import type { ActionOf, AnyKind, Kind, RelOf, ResultOf, TargetOf, ValuesAnd, ValuesOf } from './kind.js';
import { follow, followAll, items, type Navigable, pages, sendRequest, submitForm } from './navigable.js';
import { Resource } from './resource.js';
import type { Session } from './session.js';
import type { Plan } from './snapshot.js';
import type { Step } from './step.js';
import { healing, walk } from './walk.js';

/** A question: an immutable list of steps. Each `await` walks it again, through the cache. */
export class Route<K extends Kind = AnyKind> implements Navigable<K>, PromiseLike<Resource<K>> {
  readonly #session: Session;
  readonly #plan: Plan;

  /** @internal */
  constructor(session: Session, plan: Plan) {
    this.#session = session;
    this.#plan = plan;
  }

  /** Walks the route. It is what `await` does, with options. */
  get(options?: CallOptions): Promise<Resource<K>> {
    const plan = this.#plan;
    return runCall(this.#session, options, async (call) => {
      begin(call, options, checkCall);
      const { document, visit } = await healing(call, plan, () => walk(call, plan, true));
      return new Resource<K>({ document, visit: { ...visit, plan: fromStart(plan) } });
    });
  }

  /** Walks the route. */
  // biome-ignore lint/suspicious/noThenProperty: a Route is awaited by design.
  then<A = Resource<K>, B = never>(
    onResource?: ((resource: Resource<K>) => A | PromiseLike<A>) | null,
    onError?: ((error: unknown) => B | PromiseLike<B>) | null,
  ): Promise<A | B> {
    return this.get().then(onResource, onError);
  }

  /** Walks the route. */
  catch<B = never>(onError?: ((error: unknown) => B | PromiseLike<B>) | null): Promise<Resource<K> | B> {
    return this.get().catch(onError);
  }

  /** Walks the route. */
  finally(onEnd?: (() => void) | null): Promise<Resource<K>> {
    return this.get().finally(onEnd);
  }

  follow<Rel extends RelOf<K>>(rel: Rel, step?: Step): Route<TargetOf<K, Rel>> {
    return follow(this.#session, this.#plan, rel, step);
  }

  followAll<Rel extends RelOf<K>>(
    rel: Rel,
    step?: Step & CallOptions,
    options?: CallOptions,
  ): Promise<Resource<TargetOf<K, Rel>>[]> {
    return followAll(this.#session, this.#plan, rel, joined(step, options));
  }

  pages(options?: CallOptions): AsyncGenerator<Resource<K>, void, undefined> {
    return pages(this.#session, this.#plan, options);
  }

  items<Rel extends RelOf<K>>(
    rel: Rel,
    step?: Step & CallOptions,
    options?: CallOptions,
  ): AsyncGenerator<Resource<TargetOf<K, Rel>>, void, undefined> {
    return items(this.#session, this.#plan, rel, joined(step, options));
  }

  submit<Name extends ActionOf<K>>(
    name: Name,
    ...[values, options]: ValuesAnd<ValuesOf<K, Name>, SubmitOptions>
  ): Promise<Resource<ResultOf<K, Name>>> {
    return submitForm(this.#session, this.#plan, name, values, options);
  }

  send(request: SendRequest, options?: WriteOptions): Promise<Resource> {
    return sendRequest(this.#session, this.#plan, joined(request, options));
  }

  /** A bookmark, which `client.route` opens. */
  toJSON(): Bookmark {
    return toBookmark(this.#plan);
  }

  /** @internal */
  [INSPECT](_depth: number, options: object, inspect: Inspector): string {
    const { from, steps } = this.#plan;
    const earlier = typeof from === 'object' ? from.visit.trail : [];
    return `Route ${inspect(
      [...earlier, ...steps].flatMap(({ rel }) => rel ?? []),
      options,
    )}`;
  }
}
