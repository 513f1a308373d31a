import { copyBytes } from '../formats/read.js';
import type { Link } from '../model/controls.js';
import type { Bytes } from '../model/message.js';
import type { Warning } from '../model/warning.js';
import { aString } from '../support/checks.js';
import { stringifyJson } from '../support/json.js';
import { decodeText } from '../support/text.js';
import { copy } from '../support/values.js';
import { Action } from './action.js';
import { begin, runCall, runSync } from './call.js';
import {
  type CallOptions,
  checkCall,
  checkStep,
  joined,
  type SendRequest,
  type SubmitOptions,
  type WriteOptions,
} from './call-options.js';
import { describeResource, INSPECT, type Inspector } from './inspect.js';
import type { ActionOf, AnyKind, Kind, RelOf, ResultOf, TargetOf, ValuesAnd, ValuesOf } from './kind.js';
import { docsOf, embeddedIn, hasRel, headersOf, linkTo } from './lookup.js';
import { follow, followAll, items, type Navigable, pages, sendRequest, submitForm } from './navigable.js';
import type { Route } from './route.js';
import { checkData, type StandardSchema } from './schema.js';
import type { Plan, Snapshot } from './snapshot.js';
import { type Step, toRelStep } from './step.js';
import { findForm } from './submit.js';
import { readAgain } from './walk.js';

/** @internal */
export let snapshotOf: (resource: Resource<Kind>) => Snapshot;

/** An answer: an immutable snapshot of one thing. It is never replaced by whatever its route leads to later. */
export class Resource<K extends Kind = AnyKind> implements Navigable<K> {
  readonly #snapshot: Snapshot;
  #data: unknown;
  #actions: readonly Action[] | undefined;

  static {
    snapshotOf = (resource) => resource.#snapshot;
  }

  /** @internal */
  constructor(snapshot: Snapshot) {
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
    return headersOf(this.#snapshot);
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
    return [...this.#snapshot.document.relations.byRel.keys()];
  }

  /** Its forms. */
  get actions(): readonly Action[] {
    this.#actions ??= Object.freeze(this.#snapshot.document.forms.map((form) => new Action(this.#snapshot, form)));
    return this.#actions;
  }

  /** What was tolerated in the document and on the last step to it. */
  get warnings(): Warning[] {
    return [...this.#snapshot.visit.warnings, ...this.#snapshot.document.warnings];
  }

  /** A copy of the document as sent: parsed if it is JSON, else text or bytes. Undefined when there was no body. */
  get raw(): unknown {
    const { node, source, format } = this.#snapshot.document;
    if (format === 'binary') return this.bytes();
    return source.isOpaque || (source.isCustom && !this.isEmbedded) ? this.text() : copy(node);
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

  /** The body, decoded by its charset. For an embedded resource, its part of the document as JSON. */
  text(): string {
    const { document, visit } = this.#snapshot;
    if (document.parent) return stringifyJson(document.node);
    return decodeText(visit.reply.body, visit.reply.headers['content-type']);
  }

  /** A copy of the body, decompressed. */
  bytes(): Bytes {
    return copyBytes(this.isEmbedded ? new TextEncoder().encode(this.text()) : this.#snapshot.visit.reply.body);
  }

  /** The one link under a rel. None or several is an error, as for `follow`. */
  link(rel: RelOf<K>, step?: Omit<Step, 'params' | 'query' | 'embedded'>): Link {
    return this.#atOnce(() => {
      if (step !== undefined) checkStep(step, '');
      return linkTo(this.#snapshot, toRelStep(rel, step));
    });
  }

  /** The form of that name. None is an error that lists those there are. */
  action<Name extends ActionOf<K>>(name: Name): Action<ValuesOf<K, Name>> {
    return this.#atOnce(() => new Action(this.#snapshot, findForm(this.#snapshot, name)));
  }

  /** Whether anything is linked or embedded under a rel. */
  has(rel: RelOf<K> | (string & {})): boolean {
    aString(rel, 'rel');
    return hasRel(this.#snapshot.document, rel);
  }

  /** Whether it has a form of that name. */
  can(name: ActionOf<K> | (string & {})): boolean {
    return this.#snapshot.document.forms.some((form) => form.name === name);
  }

  /** The resources embedded under a rel, or under any rel. It makes no request. */
  embedded<Rel extends RelOf<K>>(rel?: Rel): Resource<TargetOf<K, Rel>>[] {
    return this.#atOnce(() => embeddedIn(this.#snapshot, rel, (item) => new Resource<TargetOf<K, Rel>>(item)));
  }

  /** The address of a rel's documentation: its expanded CURIE, the rel itself if it is a URL, or its link's profile. */
  docs(rel: RelOf<K>): string | undefined {
    return this.#atOnce(() => docsOf(this.#snapshot, rel));
  }

  /** The same thing as it is now, from its own URL. The server is asked even if the cache is fresh. */
  refresh(options?: CallOptions): Promise<Resource<K>> {
    const { session, trail, plan } = this.#snapshot.visit;
    return runCall(session, options, async (call) => {
      call.trail = trail;
      call.cacheMode = 'revalidate';
      begin(call, options, checkCall);
      const { document, visit } = await readAgain(call, this.#snapshot, true);
      return new Resource<K>({ document, visit: { ...visit, plan } });
    });
  }

  /** Checks `data` with zod or any Standard Schema, and gives it typed. For an async schema, await the result. */
  as<Output>(schema: StandardSchema<Output>): Output {
    return checkData(this.#snapshot, schema);
  }

  follow<Rel extends RelOf<K>>(rel: Rel, step?: Step): Route<TargetOf<K, Rel>> {
    return follow(this.#snapshot.visit.session, this.#here(), rel, step);
  }

  followAll<Rel extends RelOf<K>>(
    rel: Rel,
    step?: Step & CallOptions,
    options?: CallOptions,
  ): Promise<Resource<TargetOf<K, Rel>>[]> {
    return followAll(this.#snapshot.visit.session, this.#here(), rel, joined(step, options));
  }

  pages(options?: CallOptions): AsyncGenerator<Resource<K>, void, undefined> {
    return pages(this.#snapshot.visit.session, this.#here(), options);
  }

  items<Rel extends RelOf<K>>(
    rel: Rel,
    step?: Step & CallOptions,
    options?: CallOptions,
  ): AsyncGenerator<Resource<TargetOf<K, Rel>>, void, undefined> {
    return items(this.#snapshot.visit.session, this.#here(), rel, joined(step, options));
  }

  submit<Name extends ActionOf<K>>(
    name: Name,
    ...[values, options]: ValuesAnd<ValuesOf<K, Name>, SubmitOptions>
  ): Promise<Resource<ResultOf<K, Name>>> {
    return submitForm(this.#snapshot.visit.session, this.#here(), name, values, options);
  }

  send(request: SendRequest, options?: WriteOptions): Promise<Resource> {
    return sendRequest(this.#snapshot.visit.session, this.#here(), joined(request, options));
  }

  /** Its `data`, so that `JSON.stringify` writes that. */
  toJSON(): K['data'] {
    return this.data;
  }

  /** @internal */
  [INSPECT](_depth: number, options: object, inspect: Inspector): string {
    return describeResource(this.#snapshot, options, inspect);
  }

  #here(): Plan {
    return { from: this.#snapshot, steps: [] };
  }

  #atOnce<T>(work: () => T): T {
    const { session, trail } = this.#snapshot.visit;
    return runSync(session, trail, work);
  }
}
