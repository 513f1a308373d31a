import { Document } from '../../formats/document.js';
import type { WrittenLink } from '../../formats/reader.js';
import { membersOf } from '../../formats/rels.js';
import { Cancellation } from '../../http/cancellation.js';
import { RelwayError } from '../../model/errors.js';
import { Warning } from '../../model/warning.js';
import { isPagingRel } from '../../support/rel-names.js';
import { variablesOf } from '../../support/uri-template.js';
import { type Call, forOtherRequests } from '../call.js';
import { afterStep, failureAt, type Position, runAt } from '../failure.js';
import { namesPartOf, wholeForPart } from '../part-link.js';
import type { Read } from '../read.js';
import { get } from '../request.js';
import type { Session } from '../session.js';
import {
  embeddedVisit,
  pagesOf,
  requireOwnUrl,
  type Snapshot,
  type Visit,
  withVisit,
  withWarnings,
} from '../snapshot.js';
import type { RelStep } from '../step.js';
import { emitWarnings } from '../warn.js';
import { linkWarnings, urlOfLink } from './link-url.js';
import { isPostLink, postLink } from './post-link.js';
import { unreadable } from './rels.js';
import {
  atIndex,
  type Candidate,
  findCandidates,
  findCollections,
  lacksKeys,
  onlyOne,
  preferReadable,
  satisfies,
  skipsCopies,
  type Wanted,
} from './select.js';

/** Where a step's target is. */
export interface Target {
  url: string;
  link?: WrittenLink;
  /** The link, as in `#coupon`, names a part of the document that has it, so `url` is that whole document's. */
  isForPart: boolean;
  warnings: readonly Warning[];
}

/** One step from one document: it finds the candidates under the step's rel, selects among them, and opens them. */
export class Hop {
  readonly position: Position;
  readonly #session: Session;
  readonly #from: Snapshot;
  readonly #step: RelStep;
  #embeddedVisit: Visit | undefined;

  constructor(session: Session, from: Snapshot, step: RelStep) {
    this.position = afterStep(from.visit, { rel: step.rel });
    this.#session = session;
    this.#from = from;
    this.#step = step;
  }

  /** The step's one target. */
  async one(call: Call): Promise<Snapshot> {
    try {
      const target = this.#step.where
        ? this.#onlyOne(await this.#matching(call))
        : await this.open(call, this.#onlyOne(this.targets()));
      if (target.document.parent && this.#session.telemetry.hasListeners('warning')) {
        emitWarnings(this.#session, target.visit, target.document.warnings);
      }
      return target;
    } catch (thrown) {
      throw failureAt(this.position, thrown);
    }
  }

  /** All the step's targets, in document order. */
  async all(call: Call): Promise<Snapshot[]> {
    try {
      const targets =
        this.copies() ??
        (await (this.#step.where ? this.#matching(call) : this.#openAll(call, this.candidates('members'))));
      if (targets.length === 0) this.requireReadable();
      return targets;
    } catch (thrown) {
      throw failureAt(this.position, thrown);
    }
  }

  /** Where the step's one target is. It is not fetched unless `where` needs its data. */
  async address(call: Call): Promise<Target> {
    if (this.#step.where) {
      const target = await this.one(call);
      const url = runAt(this.position, () => requireOwnUrl(target));
      return { url, isForPart: target.visit.isForPart === true, warnings: [] };
    }
    return runAt(this.position, () => this.#targetOf(this.#linkOf(this.#onlyOne(this.targets()))));
  }

  /** All the step's targets, in the common case that it selects nothing and that they are only embedded. */
  copies(): Snapshot[] | undefined {
    if (Object.keys(this.#step).length > 1) return undefined;
    const members = runAt(this.position, () => membersOf(this.#from.document, this.#step.rel));
    if (members.length === 0 || !members.every((member) => member instanceof Document)) return undefined;
    const visit = this.#visitOfCopies();
    return members.map((document) => ({ document, visit }));
  }

  /** What the step could mean. With `where`, neither that nor `index` has been applied yet. */
  candidates(wanted: Wanted = 'target'): Candidate[] {
    const candidates = runAt(this.position, () => findCandidates(this.#from.document, this.#step, wanted));
    return this.#step.where ? candidates : atIndex(candidates, this.#step);
  }

  /** The candidates for one target: of links that differ only in media type, just the best. */
  targets(): Candidate[] {
    return preferReadable(this.candidates(), this.#step, this.#session.formats);
  }

  /** The links to collections whose members the step is after, and has no copies of. */
  collections(): Candidate[] {
    return runAt(this.position, () => findCollections(this.#from.document, this.#step));
  }

  /** Fails if the client cannot read the document's links, so that finding none says nothing. */
  requireReadable(): void {
    const error = unreadable(this.#from, `the rel "${this.#step.rel}"`);
    if (error) throw failureAt(this.position, error);
  }

  /** The embedded copy, if it answers the step. A copy cannot reflect template variables or a query. */
  copyOf(candidate: Candidate): Snapshot | undefined {
    const { link, embedded: document } = candidate;
    if (!document || !this.#isAnsweredByCopy(candidate)) return undefined;
    const snapshot = { document, visit: this.#visitOfCopies() };
    return link ? withWarnings(snapshot, this.#warnOf(link, document.self ?? link.href)) : snapshot;
  }

  /** A candidate's embedded copy, or else what its link leads to. */
  async open(call: Call, candidate: Candidate): Promise<Snapshot> {
    const copy = this.copyOf(candidate);
    if (copy) return copy;
    const link = this.#linkOf(candidate);
    const { url, isForPart, warnings } = runAt(this.position, () => this.#targetOf(link));
    const { visit } = this.#from;
    const pageOf = this.#pageOf(link);
    const target =
      pageOf !== undefined && isPostLink(link)
        ? await postLink(call, this.position, { url, link, page: this.#from })
        : await get(call, this.position, { url, accept: this.#step.type, pageOf });
    if (isForPart) return withWarnings(withVisit(target, { isForPart }), warnings);
    // A write to an item outdates the list that led to it.
    const isItem = pageOf === undefined && this.#isList(link);
    return withWarnings(isItem ? withVisit(target, { listedIn: pagesOf(visit) }) : target, warnings);
  }

  /** The GETs that opening the first candidates would send, for `prefetch` to send early. */
  reads(count = 1): Read[] {
    try {
      return (isPagingRel(this.#step.rel) ? this.targets() : this.candidates('members'))
        .slice(0, count)
        .flatMap((candidate) => {
          const link = this.#isAnsweredByCopy(candidate) ? undefined : this.#linkOf(candidate);
          if (!link || isPostLink(link)) return [];
          return {
            url: urlOfLink(this.#from.document, link, this.#step),
            accept: this.#step.type,
            pageOf: this.#pageOf(link),
          };
        });
    } catch {
      // What cannot be followed fails when its turn comes.
      return [];
    }
  }

  #isAnsweredByCopy({ link, embedded: document }: Candidate): boolean {
    if (!document || skipsCopies(this.#step)) return false;
    return !this.#step.params || variablesOf((link ?? document.selfLink)?.href ?? '').length === 0;
  }

  #pageOf({ rel }: WrittenLink): string | undefined {
    const { pageOf, reply } = this.#from.visit;
    return isPagingRel(rel) ? (pageOf ?? reply.url) : undefined;
  }

  #isList({ rel }: WrittenLink): boolean {
    const { document, visit } = this.#from;
    const { byRel } = document.relations.byRel.has(rel) ? document.relations : document.allRelations;
    const isPage = visit.pageOf !== undefined || byRel.has('next') || byRel.has('first');
    return isPage || rel === 'item' || (byRel.get(rel)?.length ?? 0) > 1;
  }

  #visitOfCopies(): Visit {
    this.#embeddedVisit ??= embeddedVisit(this.#from.visit, this.position.trail);
    return this.#embeddedVisit;
  }

  #onlyOne<T>(matches: T[]): T {
    return onlyOne(matches, this.#from, this.#step);
  }

  async #matching(call: Call): Promise<Snapshot[]> {
    const { where = {}, embedded } = this.#step;
    const all = this.candidates('members');
    if (embedded !== false) this.#warnOfPartialCopies(all);
    // With `embedded: false`, a copy spares the request only if a property that it has rules it out.
    const isRuledOut = (one: Candidate): boolean =>
      embedded === false &&
      one.embedded !== undefined &&
      !satisfies(one.embedded, one, withoutKeys(where, lacksKeys(one, where)));
    const candidates = all.filter((one) => !isRuledOut(one));
    const targets = await this.#openAll(forOtherRequests(call), candidates);
    const matches = targets.filter(({ document }, i) => satisfies(document, candidates[i] as Candidate, where));
    return atIndex(matches, this.#step);
  }

  /** If no embedded copy has a property that `where` asks for, the copies are probably summaries. */
  #warnOfPartialCopies(candidates: Candidate[]): void {
    const { where = {}, rel } = this.#step;
    const copies = candidates.filter(({ embedded }) => embedded);
    if (copies.length === 0) return;
    const absent = lacksKeys(copies[0] as Candidate, where).filter(
      (key) => (where[key] ?? undefined) !== undefined && copies.every((copy) => lacksKeys(copy, where).includes(key)),
    );
    if (absent.length === 0) return;
    const message = `No embedded copy under "${rel}" has ${absent.join(', ')}, so none matches. With "embedded" set to false, each is read whole.`;
    emitWarnings(this.#session, this.position, [new Warning('UNREAD_ITEMS', message)]);
  }

  async #openAll(call: Call, candidates: Candidate[]): Promise<Snapshot[]> {
    const targets = candidates.map((candidate) => this.copyOf(candidate));
    if (!targets.includes(undefined)) return targets as Snapshot[];

    // The first failure ends the other requests, but not the call, which may yet heal.
    const batch: Call = { ...call, cancellation: new Cancellation() };
    const unsubscribe = call.cancellation.onCancel((reason) => batch.cancellation.cancel(reason));
    let next = 0;
    const work = async (): Promise<void> => {
      for (let i = next++; i < targets.length; i = next++) {
        targets[i] ??= await this.open(batch, candidates[i] as Candidate);
      }
    };
    try {
      await Promise.all(Array.from({ length: Math.min(call.session.concurrency, targets.length) }, work));
      return targets as Snapshot[];
    } catch (failure) {
      batch.cancellation.cancel(new RelwayError('ABORTED', 'Another request of the same call failed.'));
      throw failure;
    } finally {
      unsubscribe();
    }
  }

  #linkOf({ link, embedded }: Candidate): WrittenLink {
    const found = link ?? embedded?.selfLink;
    if (found) return found;
    const message = `The embedded "${this.#step.rel}" has no self link, so only its copy can be read.`;
    throw failureAt(this.position, new RelwayError('INVALID_LINK', message));
  }

  #targetOf(link: WrittenLink): Target {
    const url = urlOfLink(this.#from.document, link, this.#step);
    const warnings = this.#warnOf(link, url);
    if (!namesPartOf(this.#from, link, url)) return { url, link, isForPart: false, warnings };
    const warning = wholeForPart(link, url);
    emitWarnings(this.#session, this.position, [warning]);
    return { url, link, isForPart: true, warnings: [...warnings, warning] };
  }

  #warnOf(link: WrittenLink, url: string): readonly Warning[] {
    return linkWarnings(this.#session, this.position, { link, url, params: this.#step.params });
  }
}

function withoutKeys(where: Record<string, unknown>, keys: string[]): Record<string, unknown> {
  return Object.fromEntries(Object.entries(where).filter(([key]) => !keys.includes(key)));
}
