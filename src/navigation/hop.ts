import { Document } from '../formats/document.js';
import { deprecationOf, isTemplated } from '../formats/link.js';
import type { WrittenLink } from '../formats/reader.js';
import { Cancellation } from '../http/cancellation.js';
import { RelwayError } from '../model/errors.js';
import { Warning } from '../model/warning.js';
import { expandHref } from '../support/href.js';
import { textOf, variablesOf } from '../support/uri-template.js';
import { requestUrl, withQuery } from '../support/url.js';
import { asList, NONE } from '../support/values.js';
import type { Call } from './call.js';
import { notHypermedia } from './rels.js';
import { get, recall } from './request.js';
import { atIndex, type Candidate, findCandidates, membersOf, onlyOne, satisfies } from './select.js';
import { ItemSnapshot, type Snapshot, type Visit, withWarnings } from './snapshot.js';
import type { RelStep } from './step.js';

/** One step from one document. */
export class Hop {
  readonly #from: Snapshot;
  readonly #step: RelStep;
  readonly trail: Visit['trail'];
  #embeddedVisit: Visit | undefined;

  constructor(from: Snapshot, step: RelStep) {
    this.#from = from;
    this.#step = step;
    this.trail = [...from.visit.trail, { rel: step.rel }];
  }

  /** The step's one target. */
  one(call: Call, isLast: boolean): Snapshot | Promise<Snapshot> {
    call.trail = this.trail;
    if (this.#step.where) return this.#matching(call).then((matches) => this.#onlyOne(matches));
    return this.open(call, this.#onlyOne(this.candidates()), isLast);
  }

  /** All the step's targets, in document order. */
  async all(call: Call): Promise<Snapshot[]> {
    call.trail = this.trail;
    const targets =
      this.copies() ?? (await (this.#step.where ? this.#matching(call) : this.#openAll(call, this.candidates())));
    if (targets.length === 0) this.refuseOpaque();
    return targets;
  }

  /** The URL of the step's one target, which is not fetched unless `where` needs its data. */
  async address(call: Call, urlOf: (target: Snapshot) => string): Promise<string> {
    call.trail = this.trail;
    if (this.#step.where) return urlOf(await this.one(call, false));
    const link = this.#linkOf(this.#onlyOne(this.candidates()));
    const url = this.#urlOf(link);
    this.#warnings(link, url, call);
    return url;
  }

  /** All the step's targets, in the common case that it selects nothing and that they are only embedded. */
  copies(): Snapshot[] | undefined {
    if (Object.keys(this.#step).length > 1) return undefined;
    const members = membersOf(this.#from.document, this.#step.rel);
    if (members.length === 0 || !members.every((member) => member instanceof Document)) return undefined;
    const visit = embeddedVisit(this.#from.visit, this.trail);
    return members.map((document) => new ItemSnapshot(document, visit));
  }

  /** With `where`, these are still to be filtered by `accepts`, and `index` is still to be applied. */
  candidates(): Candidate[] {
    const candidates = findCandidates(this.#from.document, this.#step);
    return this.#step.where ? candidates : atIndex(candidates, this.#step);
  }

  accepts(target: Snapshot, candidate: Candidate): boolean {
    const { where } = this.#step;
    return !where || satisfies(target.document, candidate, where);
  }

  refuseOpaque(): void {
    const error = notHypermedia(this.#from, `the rel "${this.#step.rel}"`);
    if (error) throw error;
  }

  /** The embedded copy, if it answers the step. It cannot reflect variables or a query. */
  embedded({ link, embedded: document }: Candidate): Snapshot | undefined {
    const { params, query, embedded } = this.#step;
    if (!document || embedded === false || query) return undefined;
    if (params && variablesOf((link ?? document.selfLink)?.href ?? '').length > 0) return undefined;
    this.#embeddedVisit ??= embeddedVisit(this.#from.visit, this.trail);
    const snapshot = new ItemSnapshot(document, this.#embeddedVisit);
    return link ? withWarnings(snapshot, this.#warnings(link, document.self ?? link.href)) : snapshot;
  }

  open(call: Call, candidate: Candidate, isLast: boolean): Snapshot | Promise<Snapshot> {
    const copy = this.embedded(candidate);
    if (copy) return copy;
    const link = this.#linkOf(candidate);
    const url = this.#urlOf(link);
    const { type } = this.#step;
    const fetched = (type ? undefined : recall(call, url)) ?? get(call, url, isLast, type);
    const warnings = this.#warnings(link, url, call);
    return warnings.length === 0
      ? fetched
      : Promise.resolve(fetched).then((snapshot) => withWarnings(snapshot, warnings));
  }

  #onlyOne<T>(matches: T[]): T {
    return onlyOne(matches, this.#from, this.#step);
  }

  async #matching(call: Call): Promise<Snapshot[]> {
    const { where = {}, embedded } = this.#step;
    // With `embedded: false`, the copies still spare the requests for what cannot match.
    const candidates = this.candidates().filter(
      (one) => embedded !== false || !one.embedded || satisfies(one.embedded, one, where),
    );
    const targets = await this.#openAll(call, candidates);
    return atIndex(
      targets.filter((target, i) => this.accepts(target, candidates[i] as Candidate)),
      this.#step,
    );
  }

  async #openAll(call: Call, candidates: Candidate[]): Promise<Snapshot[]> {
    const targets = candidates.map((candidate) => this.embedded(candidate));
    if (!targets.includes(undefined)) return targets as Snapshot[];

    // The first failure ends the other requests, but not the call, which may yet heal.
    const batch = { ...call, cancellation: new Cancellation() };
    const unsubscribe = call.cancellation.onCancel((reason) => batch.cancellation.cancel(reason));
    let next = 0;
    const work = async (): Promise<void> => {
      for (let i = next++; i < targets.length; i = next++)
        targets[i] ??= await this.open(batch, candidates[i] as Candidate, false);
    };
    try {
      await Promise.all(Array.from({ length: Math.min(call.session.concurrency, targets.length) }, work));
      return targets as Snapshot[];
    } catch (error) {
      call.lastRequest = batch.lastRequest;
      batch.cancellation.cancel(new RelwayError('ABORTED', 'Another request of the same call failed.'));
      throw error;
    } finally {
      unsubscribe();
    }
  }

  #linkOf({ link, embedded }: Candidate): WrittenLink {
    const found = link ?? embedded?.selfLink;
    if (found) return found;
    throw new RelwayError(
      'INVALID_LINK',
      `The embedded "${this.#step.rel}" has no self link, so only its copy can be read.`,
    );
  }

  #urlOf(link: WrittenLink): string {
    const { params, query } = this.#step;
    const base = this.#from.document.source.url;
    if (!params) link.url ??= requestUrl(isTemplated(link) ? expandHref(link.href, {}, base) : link.href, base);
    const url = params ? requestUrl(expandHref(link.href, params, base), base) : (link.url as string);
    if (!query) return url;
    const pairs = Object.entries(query).flatMap(([name, value]) =>
      asList(value).map((member): [string, string] => [name, textOf(name, member)]),
    );
    return withQuery(url, pairs);
  }

  #warnings(link: WrittenLink, url: string, call?: Call): readonly Warning[] {
    const { params } = this.#step;
    const deprecation = deprecationOf(link);
    if (deprecation === undefined && !params) return NONE;

    const { telemetry } = this.#from.visit.session;
    const request = { id: call?.lastRequest?.id ?? 0, method: 'GET', url, trail: this.trail };
    const warnings: Warning[] = [];
    const variables = variablesOf(link.href);
    const unused = Object.keys(params ?? {}).filter(
      (name) => params?.[name] !== undefined && !variables.includes(name),
    );
    if (unused.length > 0) {
      warnings.push(
        new Warning(
          'UNUSED_PARAM',
          `The link "${link.rel}" has no variable ${unused.join(', ')}. "query" adds pairs to any link.`,
        ),
      );
    }
    if (deprecation !== undefined) {
      warnings.push(
        new Warning(
          'DEPRECATED',
          `The link "${link.rel}" is deprecated${deprecation === 'true' ? '.' : `: ${deprecation}`}`,
        ),
      );
      telemetry.deprecated(request, deprecation);
    }
    for (const warning of warnings) telemetry.warn(warning, request);
    return warnings;
  }
}

/** An embedded copy is as stale as its parent, but the parent's other warnings are not about it. */
export function embeddedVisit(parent: Visit, trail: Visit['trail']): Visit {
  return { ...parent, trail, plan: undefined, warnings: parent.warnings.filter(({ code }) => code === 'STALE') };
}
