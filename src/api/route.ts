import { type Bookmark, fromStart, toBookmark } from '../navigation/bookmark.js';
import type {
  CallOptions,
  SendRequest,
  SubmitOptions,
  UpdateOptions,
  WatchOptions,
  WriteOptions,
} from '../navigation/call-options.js';
import { withHealing } from '../navigation/heal.js';
import { walk } from '../navigation/reading/walk.js';
import type { Session } from '../navigation/session.js';
import { type Plan, withVisit } from '../navigation/snapshot.js';
import type { Step } from '../navigation/step.js';
import { checkCall, joined } from './checks.js';
import { INSPECT, type Inspector } from './inspect.js';
import type { ActionOf, AnyKind, ChangesOf, Kind, RelOf, ResultOf, TargetOf, ValuesAnd, ValuesOf } from './kind.js';
import { type ItemsArguments, Operations, withStep } from './operations.js';
import { Resource } from './resource.js';
import { streamResponse } from './response.js';
import { runCall } from './run.js';

/**
 * What a Route and a Resource both can do. Each method that makes a request can also throw `HTTP_ERROR`,
 * `NETWORK_ERROR`, `TIMEOUT`, `ABORTED` and `CIRCUIT_OPEN`.
 *
 * @example
 * ```ts
 * import type { AnyKind, Navigable } from 'relway';
 *
 * const ordersOf = (customer: Navigable<AnyKind>) => customer.follow('orders').followAll('item');
 * ```
 */
export interface Navigable<K extends Kind> {
  /**
   * A Route one step longer. Nothing is requested until it is awaited.
   *
   * @example
   * ```ts
   * const order = await api.follow('orders').follow('order', { params: { id: 7 } });
   * ```
   * @throws `INVALID_OPTION` for a wrong step. Awaiting the Route can throw `LINK_NOT_FOUND`, `AMBIGUOUS_LINK` and `INVALID_LINK`.
   */
  follow<Rel extends RelOf<K>>(rel: Rel, step?: Step): Route<TargetOf<K, Rel>>;
  /**
   * Everything under a rel, linked or embedded, in document order. An absent rel gives `[]`.
   *
   * @example
   * ```ts
   * const authors = await resource.followAll('author');
   * ```
   * @throws `UNSUPPORTED_MEDIA_TYPE` if the document is in no format that holds links.
   */
  followAll<Rel extends RelOf<K>>(
    rel: Rel,
    step?: Step & CallOptions,
    options?: CallOptions,
  ): Promise<Resource<TargetOf<K, Rel>>[]>;
  /**
   * This page and each one after it, along `next`.
   *
   * @example
   * ```ts
   * for await (const page of api.follow('orders').pages()) console.log(page.url);
   * ```
   * @throws `LIMIT_EXCEEDED` if the pages form a loop, or go past `limits.pages` or `limits.emptyPages`.
   */
  pages(options?: CallOptions): AsyncGenerator<Resource<K>, void, undefined>;
  /**
   * Everything under a rel, on this page and each one after it. Selectors apply to each page.
   *
   * @example
   * ```ts
   * for await (const order of api.follow('orders').items('orders')) console.log(order.data);
   * ```
   * @throws `LIMIT_EXCEEDED` as `pages` does.
   */
  items<Rel extends RelOf<K>>(
    rel: Rel,
    step?: Step & CallOptions,
    options?: CallOptions,
  ): AsyncGenerator<Resource<TargetOf<K, Rel>>, void, undefined>;
  /**
   * Fills a form, sends it at once and only once, and gives what that led to.
   *
   * @example
   * ```ts
   * const order = await api.follow('orders').submit('create', { item: 'tea' });
   * ```
   * @throws `ACTION_NOT_FOUND`, or `INVALID_FORM` with the `faults`. Every error of a write has an `outcome`.
   */
  submit<Name extends ActionOf<K>>(
    name: Name,
    ...rest: ValuesAnd<ValuesOf<K, Name>, SubmitOptions>
  ): Promise<Resource<ResultOf<K, Name>>>;
  /**
   * A write with no form. A Route does not GET its last link first; a Resource adds `If-Match` for a strong ETag.
   *
   * @example
   * ```ts
   * await resource.send({ method: 'DELETE' });
   * ```
   * @throws `INVALID_FORM` for a body that cannot be sent as meant. Every error of a write has an `outcome`.
   */
  send(request: SendRequest, options?: WriteOptions): Promise<Resource>;
}

/**
 * A way to a resource: an immutable list of steps. Each `await` walks it again, through the cache.
 *
 * @example
 * ```ts
 * const latest = api.follow('orders').follow('latest'); // no request yet
 * console.log((await latest).data);
 * ```
 */
export class Route<K extends Kind = AnyKind> implements Navigable<K>, PromiseLike<Resource<K>> {
  readonly #session: Session;
  readonly #plan: Plan;

  /** @internal */
  constructor(session: Session, plan: Plan) {
    this.#session = session;
    this.#plan = plan;
  }

  /**
   * Walks the route. It is what `await` does, with options.
   *
   * @example
   * ```ts
   * const orders = await api.follow('orders').get({ deadline: 5000 });
   * ```
   * @throws `LINK_NOT_FOUND`, `AMBIGUOUS_LINK` or `INVALID_LINK` for a step, and `MALFORMED_DOCUMENT` for a body.
   */
  get(options?: CallOptions): Promise<Resource<K>> {
    const plan = this.#plan;
    return runCall(this.#session, { options, check: checkCall }, async (call) => {
      const snapshot = await withHealing(call, plan, (healed) => walk(healed, plan));
      return new Resource<K>(this.#session, withVisit(snapshot, { plan: fromStart(plan) }));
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
    return new Route(this.#session, withStep(this.#plan, rel, step));
  }

  followAll<Rel extends RelOf<K>>(
    rel: Rel,
    step?: Step & CallOptions,
    options?: CallOptions,
  ): Promise<Resource<TargetOf<K, Rel>>[]> {
    return this.#operations<TargetOf<K, Rel>>().followAll(rel, joined(step, options));
  }

  pages(options?: CallOptions): AsyncGenerator<Resource<K>, void, undefined> {
    return this.#operations<K>().pages(options);
  }

  /**
   * The page's one list, whatever its name, on this page and each one after it. Of several lists it takes `item`.
   *
   * @example
   * ```ts
   * for await (const order of api.follow('orders').items()) console.log(order.data);
   * ```
   * @throws `AMBIGUOUS_LINK`, which names the lists, if there are several and none is `item`.
   */
  items(step?: Step & CallOptions, options?: CallOptions): AsyncGenerator<Resource, void, undefined>;
  /** Everything under a rel, on this page and each one after it. Selectors apply to each page. */
  items<Rel extends RelOf<K>>(
    rel: Rel,
    step?: Step & CallOptions,
    options?: CallOptions,
  ): AsyncGenerator<Resource<TargetOf<K, Rel>>, void, undefined>;
  items(...args: ItemsArguments): AsyncGenerator<unknown, void, undefined> {
    return this.#operations<Kind>().items(args);
  }

  /**
   * What the route leads to now, and again after each change. It polls, and also looks after each write of this client.
   *
   * @example
   * ```ts
   * for await (const { data } of api.follow('stock').watch({ interval: 2000 })) console.log(data.count);
   * ```
   * @throws What `get` throws, once the retries of a poll have failed; `ABORTED` when the `signal` fires.
   */
  watch(options?: WatchOptions): AsyncGenerator<Resource<K>, void, undefined> {
    return this.#operations<K>().watch(options);
  }

  /**
   * The last hop as a standard Response, whose body arrives as it is read. It has no size limit and is not cached, and
   * `timeout` counts silence. Read the body or cancel it, since it holds a connection.
   *
   * @example
   * ```ts
   * const response = await resource.follow('video').stream();
   * for await (const chunk of response.body ?? []) process.stdout.write(chunk);
   * ```
   * @throws What `get` throws. A body that is cut short fails its reader with `NETWORK_ERROR`.
   */
  stream(options?: CallOptions): Promise<Response> {
    return streamResponse(this.#session, this.#plan, options);
  }

  submit<Name extends ActionOf<K>>(
    name: Name,
    ...[values, options]: ValuesAnd<ValuesOf<K, Name>, SubmitOptions>
  ): Promise<Resource<ResultOf<K, Name>>> {
    return this.#operations<ResultOf<K, Name>>().submit(name, values, options);
  }

  /**
   * Changes what you name in the resource that the route leads to, and nothing else. It gives the server's answer.
   * A function gets the current data, and is applied again if someone else has changed the resource meanwhile.
   *
   * @example
   * ```ts
   * await api.follow('stock').update(({ count }) => ({ count: Number(count) - 1 }));
   * ```
   * @throws `ConflictError` if someone else has changed it; `INVALID_FORM` for a value that its form refuses.
   */
  update(changes: ChangesOf<K>, options?: UpdateOptions): Promise<Resource> {
    return this.#operations<AnyKind>().update(changes, options);
  }

  send(request: SendRequest, options?: WriteOptions): Promise<Resource> {
    return this.#operations<AnyKind>().send(joined(request, options));
  }

  /**
   * A bookmark, which `client.route` opens.
   *
   * @example
   * ```ts
   * const saved = JSON.stringify(api.follow('orders'));
   * ```
   * @throws `LINK_NOT_FOUND` if the route starts at a resource with no URL of its own.
   */
  toJSON(): Bookmark {
    return toBookmark(this.#plan);
  }

  /** @internal */
  [INSPECT](_depth: number, options: object, inspect: Inspector): string {
    const { from, steps } = this.#plan;
    const earlier = typeof from === 'object' ? from.visit.trail : [];
    const rels = [...earlier, ...steps].flatMap(({ rel }) => rel ?? []);
    return `Route ${inspect(rels, options)}`;
  }

  #operations<Result extends Kind>(): Operations<Resource<Result>> {
    const session = this.#session;
    return new Operations(session, this.#plan, (snapshot) => new Resource<Result>(session, snapshot));
  }
}
