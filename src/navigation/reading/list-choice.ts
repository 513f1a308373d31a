import { Document } from '../../formats/document.js';
import { listsOf, unreadIn } from '../../formats/lists.js';
import { matchRels, membersOf } from '../../formats/rels.js';
import { RelwayError } from '../../model/errors.js';
import { Warning } from '../../model/warning.js';
import { listed, nearestFirst } from '../../support/nearest.js';
import { isPagingRel } from '../../support/rel-names.js';
import { isEmpty, isRecord } from '../../support/values.js';
import { runAt } from '../failure.js';
import type { Session } from '../session.js';
import type { Snapshot } from '../snapshot.js';
import { emitWarnings } from '../warn.js';
import { isEmptyPage } from './page-content.js';
import { unreadable } from './rels.js';

// What an empty page may link to, without that making it look like some other kind of resource.
const ABOUT_A_PAGE = /^(?:self|profile|search|find|describedby|alternate|up|root|index|collection|edit|create)$/i;

/** Which list of each page a loop reads: the caller's rel, or else the page's one list. */
export class ListChoice {
  readonly #session: Session;
  readonly #isGiven: boolean;
  #rel: string | undefined;
  /** The other rels of the page on which the list was chosen. None of them is the list under a new name. */
  #neighbours: readonly string[] = [];
  #hasFoundList = false;
  #hasWarned = false;

  constructor(session: Session, rel: string | undefined) {
    this.#session = session;
    this.#rel = rel;
    this.#isGiven = rel !== undefined;
  }

  /** The rel that the loop reads, once it is known. */
  get rel(): string | undefined {
    return this.#rel;
  }

  /** The rel to read on a page, or undefined if it has no list. It warns, once, if that leaves something unread. */
  on(page: Snapshot): string | undefined {
    return runAt(page.visit, () => {
      if (!this.#isGiven) this.#choose(page);
      const isThere =
        this.#rel !== undefined &&
        (matchRels(page.document, this.#rel).length > 0 || listsOf(page.document).includes(this.#rel));
      if (isThere) this.#hasFoundList = true;
      else this.#reportAbsence(page);
      return this.#rel;
    });
  }

  #choose({ document, visit }: Snapshot): void {
    if (this.#rel !== undefined && matchRels(document, this.#rel).length > 0) return;
    const lists = listsOf(document).filter((rel) => !this.#neighbours.includes(rel));
    if (lists.length > 1 && !lists.includes('item')) {
      const { url } = visit.reply;
      const message = `${url} has several lists: ${listed(lists)}. Name the one to read.`;
      throw new RelwayError('AMBIGUOUS_LINK', message, { url, available: lists });
    }
    if (lists.length === 0) return;
    this.#rel = lists.length === 1 ? lists[0] : 'item';
    this.#neighbours = document.rels.filter((rel) => rel !== this.#rel);
  }

  #reportAbsence(page: Snapshot): void {
    const error = unreadable(page, this.#isGiven ? `the rel "${this.#rel}"` : 'a list');
    if (error) throw error;
    const message = this.#hasWarned ? undefined : this.#describeAbsence(page);
    if (message === undefined) return;
    this.#hasWarned = true;
    emitWarnings(this.#session, page.visit, [new Warning('UNREAD_ITEMS', message)]);
  }

  /** Undefined for a page that is simply empty. */
  #describeAbsence({ document, visit }: Snapshot): string | undefined {
    const absent = `There is no list${this.#isGiven ? ` "${this.#rel}"` : ''} at ${visit.reply.url}.`;
    const names = this.#hasFoundList ? [] : nearestFirst(this.#rel ?? '', relsWithItems(document));
    if (names.length > 0) return `${absent} Its lists are: ${listed(names)}.`;
    const { lists } = unreadIn(document);
    if (lists.length > 0)
      return `${absent} Its data has ${listed(lists.map((name) => `"${name}"`))}, which no rel leads to.`;
    if (document.format === 'html') return `${absent} It is an HTML page, and may be a login page.`;
    if (this.#hasFoundList && visit.reply.status !== 204 && isNoPage(document))
      return `${absent} It came as a further page, but has no link either, so the collection may go on.`;
    if (this.#isGiven || this.#hasFoundList) return undefined;
    const rels = document.rels.filter((rel) => !isPagingRel(rel) && !ABOUT_A_PAGE.test(rel));
    return rels.length > 0 || !isEmptyPage(document, undefined)
      ? `${absent} Its rels are: ${listed(document.rels)}.`
      : undefined;
  }
}

/** An empty page still has a link, an empty list or a count. No body, or an error sent with a 200, has none of those. */
function isNoPage(document: Document): boolean {
  if (document.rels.length > 0 || listsOf(document).length > 0) return false;
  return document.format === 'empty' || !isEmptyPage(document, undefined) || hasErrors(document.copyData());
}

function hasErrors(data: unknown): boolean {
  return isRecord(data) && !isEmpty(data.errors ?? data.error);
}

/** The lists that have members, and any other rel under which something is embedded. */
function relsWithItems(document: Document): string[] {
  const lists = listsOf(document);
  return document.rels.filter(
    (rel) => lists.includes(rel) || membersOf(document, rel).some((one) => one instanceof Document),
  );
}
