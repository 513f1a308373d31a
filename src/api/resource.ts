import { copyBytes } from '../formats/read.js';
import { formNamed } from '../formats/rels.js';
import { AS_URL } from '../forms/sendable.js';
import type { Link } from '../model/controls.js';
import type { Bytes } from '../model/message.js';
import type { Warning } from '../model/warning.js';
import { withCacheMode } from '../navigation/call.js';
import type {
  CallOptions,
  SendRequest,
  SubmitOptions,
  UpdateOptions,
  WatchOptions,
  WriteOptions,
} from '../navigation/call-options.js';
import { discover } from '../navigation/reading/discover.js';
import { docsOf, embeddedIn, hasRel, linkTo } from '../navigation/reading/lookup.js';
import { readAgain } from '../navigation/reading/walk.js';
import type { Session } from '../navigation/session.js';
import { type Plan, requireOwnUrl, type Snapshot } from '../navigation/snapshot.js';
import { type Step, toRelStep } from '../navigation/step.js';
import { findForm } from '../navigation/writing/form.js';
import { aString } from '../support/checks.js';
import { stringifyJson } from '../support/json.js';
import { decodeText } from '../support/text.js';
import { copy } from '../support/values.js';
import { Action } from './action.js';
import { checkCall, checkStep, joined } from './checks.js';
import { describeResource, INSPECT, type Inspector } from './inspect.js';
import type { ActionOf, AnyKind, ChangesOf, Kind, RelOf, ResultOf, TargetOf, ValuesAnd, ValuesOf } from './kind.js';
import { type ItemsArguments, Operations, withStep } from './operations.js';
import { toHeaders } from './response.js';
import { type Navigable, Route } from './route.js';
import { runCall, runSync } from './run.js';
import { checkData, type StandardSchema } from './schema.js';

/**
 * One thing as the server showed it: its data, links and forms. It never changes, and is never replaced by whatever its
 * route leads to later.
 *
 * @example
 * ```ts
 * const order = await api.follow('orders').follow('latest');
 * if (order.can('pay')) await order.submit('pay', { amount: order.data.total });
 * ```
 */
export class Resource<K extends Kind = AnyKind> implements Navigable<K> {
  readonly #session: Session;
  readonly #snapshot: Snapshot;
  #data: unknown;
  #actions: readonly Action[] | undefined;

  /** @internal */
  constructor(session: Session, snapshot: Snapshot) {
    this.#session = session;
    this.#snapshot = snapshot;
  }

  /** Where it came from, after redirects. An embedded resource has its parent's. */
  get url(): string {
    return this.#snapshot.visit.reply.url;
  }

  /** The absolute URL of its `self` link, if it has one. */
  get self(): string | undefined {
    return this.#snapshot.document.self;
  }

  /** The status of the response that it came in. */
  get status(): number {
    return this.#snapshot.visit.reply.status;
  }

  /** A copy of the response's headers. An embedded resource has none. */
  get headers(): Headers {
    return this.isEmbedded ? new Headers() : toHeaders(this.#snapshot.visit.reply);
  }

  /** `siren`, `hal`, `hal-forms`, `json`, `problem`, `vnd.error`, `text`, `binary`, `empty`, or a custom format's name. */
  get format(): string {
    return this.#snapshot.document.format;
  }

  /** Siren's `title`, or else the title of its `self` link. */
  get title(): string | undefined {
    return this.#snapshot.document.title;
  }

  /** Siren's `class`. */
  get classes(): readonly string[] {
    return this.#snapshot.document.classes;
  }

  /** All that the server sent but the format's control keys. It is this Resource's own copy. */
  get data(): K['data'] {
    if (this.#data === undefined) this.#data = this.#snapshot.document.copyData();
    return this.#data;
  }

  /** Its links, from the body and the `Link` header. A link with several rels has an entry for each. */
  get links(): readonly Link[] {
    return this.#snapshot.document.links;
  }

  /** Every rel that can be followed, linked or embedded, as the server wrote it. */
  get rels(): string[] {
    return this.#snapshot.document.rels;
  }

  /** Its forms. */
  get actions(): readonly Action[] {
    this.#actions ??= Object.freeze(
      this.#snapshot.document.forms.map((form) => new Action(this.#session, this.#snapshot, form)),
    );
    return this.#actions;
  }

  /** What was tolerated in the document and on the last step to it. */
  get warnings(): Warning[] {
    return [...this.#snapshot.visit.warnings, ...this.#snapshot.document.warnings];
  }

  /** A copy of the document as sent: parsed if it is JSON, else text or bytes. Undefined when there was no body. */
  get raw(): unknown {
    const { raw, source, format } = this.#snapshot.document;
    if (format === 'binary') return this.bytes();
    return source.isOpaque || (source.isCustom && raw === undefined) ? this.text() : copy(raw);
  }

  /** It came inside another document, and so may be only a part of the real thing. */
  get isEmbedded(): boolean {
    return this.#snapshot.document.parent !== undefined;
  }

  /** The cache gave it, and the server did not confirm it. */
  get fromCache(): boolean {
    return this.#snapshot.visit.reply.cached !== undefined;
  }

  /** The cache gave it although its lifetime had ended. */
  get stale(): boolean {
    return this.#snapshot.visit.reply.cached === 'stale';
  }

  /**
   * The body, decoded by its charset. For an embedded resource, its part of the document as JSON.
   *
   * @example
   * ```ts
   * const csv = (await resource.follow('export')).text();
   * ```
   */
  text(): string {
    const { document, visit } = this.#snapshot;
    if (document.parent) return stringifyJson(document.exactRaw);
    return decodeText(visit.reply.body, visit.reply.headers['content-type']);
  }

  /**
   * A copy of the body, decompressed.
   *
   * @example
   * ```ts
   * const image = new Blob([(await resource.follow('cover')).bytes()]);
   * ```
   */
  bytes(): Bytes {
    return copyBytes(this.isEmbedded ? new TextEncoder().encode(this.text()) : this.#snapshot.visit.reply.body);
  }

  /**
   * The one link under a rel. None or several is an error, as for `follow`.
   *
   * @example
   * ```ts
   * console.log(resource.link('author').href);
   * ```
   * @throws `LINK_NOT_FOUND` or `AMBIGUOUS_LINK`.
   */
  link(rel: RelOf<K>, step?: Omit<Step, 'params' | 'query' | 'embedded'>): Link {
    return this.#runSync(() => {
      if (step !== undefined) checkStep(step, '');
      return linkTo(this.#snapshot, toRelStep(rel, step));
    });
  }

  /**
   * The form of that name. None is an error that lists those there are.
   *
   * @example
   * ```ts
   * const names = resource.action('pay').fields.map(({ name }) => name);
   * ```
   * @throws `ACTION_NOT_FOUND`.
   */
  action<Name extends ActionOf<K>>(name: Name): Action<ValuesOf<K, Name>> {
    return this.#runSync(() => new Action(this.#session, this.#snapshot, findForm(this.#snapshot, name)));
  }

  /**
   * Whether anything is linked or embedded under a rel.
   *
   * @example
   * ```ts
   * if (resource.has('invoice')) await resource.follow('invoice');
   * ```
   * @throws `INVALID_OPTION` if the rel is not a string.
   */
  has(rel: RelOf<K> | (string & {})): boolean {
    aString(rel, 'rel');
    return hasRel(this.#snapshot.document, rel);
  }

  /**
   * Whether it has a form of that name.
   *
   * @example
   * ```ts
   * if (resource.can('cancel')) await resource.submit('cancel');
   * ```
   */
  can(name: ActionOf<K> | (string & {})): boolean {
    return formNamed(this.#snapshot.document, name) !== undefined;
  }

  /**
   * The resources embedded under a rel, or under any rel. It makes no request.
   *
   * @example
   * ```ts
   * const titles = resource.embedded('books').map(({ data }) => data.title);
   * ```
   * @throws `AMBIGUOUS_LINK` if the name could be several rels.
   */
  embedded<Rel extends RelOf<K>>(rel?: Rel): Resource<TargetOf<K, Rel>>[] {
    return this.#runSync(() =>
      embeddedIn(this.#snapshot, rel, (item) => new Resource<TargetOf<K, Rel>>(this.#session, item)),
    );
  }

  /**
   * The address of a rel's documentation: its expanded CURIE, the rel itself if it is a URL, or its link's profile.
   *
   * @example
   * ```ts
   * console.log(resource.docs('acme:orders'));
   * ```
   * @throws `LINK_NOT_FOUND`.
   */
  docs(rel: RelOf<K>): string | undefined {
    return this.#runSync(() => docsOf(this.#snapshot, rel));
  }

  /**
   * The same thing as it is now, from its own URL. The server is asked even if the cache is fresh.
   *
   * @example
   * ```ts
   * const current = await resource.refresh();
   * ```
   * @throws `LINK_NOT_FOUND` for an embedded copy with no `self` link; `NotFoundError` if it is gone.
   */
  refresh(options?: CallOptions): Promise<Resource<K>> {
    return runCall(this.#session, { options, check: checkCall }, async (call) => {
      return new Resource<K>(this.#session, await readAgain(withCacheMode(call, 'revalidate'), this.#snapshot));
    });
  }

  /**
   * The same Resource, with the actions that its server describes in answer to OPTIONS or in a JSON Schema: `create`,
   * `update`, `patch` and `delete`. Actions that the document itself has stay as they are.
   *
   * @example
   * ```ts
   * const books = await (await api.follow('books')).discover();
   * if (books.can('create')) await books.submit('create', { title: 'Dune' });
   * ```
   * @throws `HTTP_ERROR` if the server refuses to say, as with a 401; `LINK_NOT_FOUND` for a copy with no `self` link.
   */
  discover(options?: CallOptions): Promise<Resource> {
    return runCall(this.#session, { options, check: checkCall }, async (call) => {
      return new Resource(this.#session, await discover(call, this.#snapshot));
    });
  }

  /**
   * Checks `data` with zod or any Standard Schema, and gives it typed. For an async schema, await the result.
   *
   * @example
   * ```ts
   * import { z } from 'zod';
   *
   * const { total } = resource.as(z.object({ total: z.number() }));
   * ```
   * @throws `SCHEMA_MISMATCH`, with the `faults`.
   */
  as<Output>(schema: StandardSchema<Output>): Output {
    return checkData(this.#session, this.#snapshot, schema);
  }

  follow<Rel extends RelOf<K>>(rel: Rel, step?: Step): Route<TargetOf<K, Rel>> {
    return new Route(this.#session, withStep(this.#here(), rel, step));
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
   * This resource as it is now, and again after each change. It polls, and also looks after each write of this client.
   *
   * @example
   * ```ts
   * for await (const { data } of resource.watch({ interval: 2000 })) if (data.status === 'shipped') break;
   * ```
   * @throws What `refresh` throws, once the retries of a poll have failed; `ABORTED` when the `signal` fires.
   */
  watch(options?: WatchOptions): AsyncGenerator<Resource<K>, void, undefined> {
    return this.#operations<K>().watch(options);
  }

  submit<Name extends ActionOf<K>>(
    name: Name,
    ...[values, options]: ValuesAnd<ValuesOf<K, Name>, SubmitOptions>
  ): Promise<Resource<ResultOf<K, Name>>> {
    return this.#operations<ResultOf<K, Name>>().submit(name, values, options);
  }

  /**
   * Changes what you name in this resource, and nothing else. It gives the server's answer.
   * A function gets the current data, and is applied again if someone else has changed the resource meanwhile.
   *
   * @example
   * ```ts
   * await resource.update({ year: 1965 });
   * ```
   * @throws `ConflictError` if it has changed since it was read; `INVALID_FORM` for a value that its form refuses.
   */
  update(changes: ChangesOf<K>, options?: UpdateOptions): Promise<Resource> {
    return this.#operations<AnyKind>().update(changes, options);
  }

  send(request: SendRequest, options?: WriteOptions): Promise<Resource> {
    return this.#operations<AnyKind>().send(joined(request, options));
  }

  /** Its `data`, so that `JSON.stringify` writes that. */
  toJSON(): K['data'] {
    return this.data;
  }

  /** @internal */
  [INSPECT](_depth: number, options: object, inspect: Inspector): string {
    return describeResource(this.#session, this.#snapshot, options, inspect);
  }

  /** @internal */
  [AS_URL](): string {
    return requireOwnUrl(this.#snapshot);
  }

  #operations<Result extends Kind>(): Operations<Resource<Result>> {
    const session = this.#session;
    return new Operations(session, this.#here(), (snapshot) => new Resource<Result>(session, snapshot));
  }

  #here(): Plan {
    return { from: this.#snapshot, steps: [] };
  }

  #runSync<T>(work: () => T): T {
    return runSync(this.#session, this.#snapshot.visit, work);
  }
}
