import { unreadIn } from '../../formats/lists.js';
import { limitExceeded, RelwayError, type TrailStep } from '../../model/errors.js';
import { Warning } from '../../model/warning.js';
import { Lru } from '../../support/lru.js';
import { tryRequestUrl } from '../../support/url.js';
import { type Call, forOtherRequests, type RunCall, withCacheMode } from '../call.js';
import { Failure, runAt } from '../failure.js';
import { withHealing } from '../heal.js';
import { ReadAhead } from '../prefetch/read-ahead.js';
import type { Session } from '../session.js';
import { type Plan, resume, type Snapshot, withVisit } from '../snapshot.js';
import { emitWarnings } from '../warn.js';
import { Hop } from './hop.js';
import { fingerprintOf, isEmptyPage } from './page-content.js';
import { isPostLink } from './post-link.js';
import { unreadable } from './rels.js';
import type { Candidate } from './select.js';
import { walk } from './walk.js';

// Memory stays constant, and a longer loop still ends at the page limit.
const PAGES_REMEMBERED = 4096;
// Only the start of a collection is likely to be read again.
const PAGES_CACHED = 32;

/** This page and each one after it. */
export async function* eachPage(session: Session, run: RunCall, plan: Plan): AsyncGenerator<Snapshot, void, undefined> {
  const readAhead = session.routeMemory && new ReadAhead(session);
  const pager = new Pager(plan, { readAhead });
  try {
    for (;;) {
      const page = await run((call) => pager.advance(call));
      if (!page) return;
      yield page;
    }
  } finally {
    readAhead?.end();
  }
}

/** A place in a collection. It holds one page and nothing of those before. */
export class Pager {
  readonly #seen = new Lru<true>(PAGES_REMEMBERED);
  /** In a loop over items: their rel, by which a page counts as empty. */
  readonly #list: { readonly rel: string | undefined } | undefined;
  readonly #readAhead: ReadAhead | undefined;
  /** How to get the current page again, when the cache has misled it. */
  #plan: Plan;
  #page: Snapshot | undefined;
  #firstTrail: readonly TrailStep[] = [];
  #count = 0;
  #emptyInARow = 0;

  constructor(
    plan: Plan,
    { list, readAhead }: { list?: { readonly rel: string | undefined }; readAhead?: ReadAhead | undefined } = {},
  ) {
    this.#readAhead = readAhead;
    this.#plan = plan;
    this.#list = list;
  }

  /** Moves to the next page, if there is one. */
  async advance(settings: Call): Promise<Snapshot | undefined> {
    const call = { ...forOtherRequests(settings), skipsMemoryCache: this.#count >= PAGES_CACHED };
    const page = this.#page
      ? await this.onPage(call, (healed, current) => this.#readNext(healed, current))
      : await withHealing(call, this.#plan, (healed) => walk(healed, this.#plan));
    if (!page) return undefined;
    if (this.#page) this.#plan = { from: page, steps: [] };
    else {
      this.#firstTrail = page.visit.trail;
      this.#refuseRepeat(page, addressOf(page));
    }
    this.#page = page;
    this.#count++;
    if (this.#readAhead) this.#startNext(this.#readAhead, call, page);
    return page;
  }

  /** Runs work on the current page, and again on a fresh copy if the cached one had dead links. */
  onPage<T>(call: Call, work: (call: Call, page: Snapshot) => Promise<T>): Promise<T> {
    return withHealing(call, this.#plan, async (healed) => {
      if (healed.cacheMode === 'reload') this.#page = await walk(healed, this.#plan);
      return work(healed, resume(this.#page as Snapshot));
    });
  }

  async #readNext(call: Call, page: Snapshot): Promise<Snapshot | undefined> {
    const hop = this.#nextHop(call, page);
    // The body's link comes before the Link header's.
    const [next] = hop.targets();
    if (!next) return this.#end(call, page);

    const isEmpty = runAt(page.visit, () => isEmptyPage(page.document, this.#list?.rel));
    const staysHere = leadsTo(page, next, addressOf(page));
    // Some feeds never drop "next": their last page is empty and links to itself.
    if (isEmpty && (staysHere || leadsTo(page, next, tryRequestUrl(page.document.self)))) return undefined;
    this.#emptyInARow = isEmpty ? this.#emptyInARow + 1 : 0;
    runAt(hop.position, () => this.#checkLimits(call, page));

    // A server that keeps the cursor itself gives new items at one URL, which the cache must not answer for.
    const following = await hop.open(
      staysHere ? withCacheMode(call, 'reload') : { ...call, guesses: this.#readAhead?.guesses },
      next,
    );
    runAt(following.visit, () => requireSameKind(page, following));
    if (staysHere) this.#seen.set(this.#contentKey(page), true);
    this.#refuseRepeat(following, staysHere ? this.#contentKey(following) : addressOf(following));
    return following;
  }

  /** A page with no `next` link is the last, unless the client cannot see its links. */
  #end({ session }: Call, page: Snapshot): undefined {
    const { document, visit } = page;
    // A loop that has come further is paging by the `Link` header, which any format may have.
    const error = this.#count === 1 && document.unreadFormat && unreadable(page, 'the next page');
    if (error) throw new Failure(error, visit);
    const { next } = unreadIn(document);
    if (next === undefined) return;
    const message = `The loop ended at ${visit.reply.url}, whose "${next}" looks like a further page but is no link.`;
    emitWarnings(session, visit, [new Warning('UNREAD_ITEMS', message)]);
  }

  #nextHop({ session }: Call, page: Snapshot): Hop {
    // Every later page has the same trail, which would otherwise grow with the collection.
    return new Hop(session, withVisit(page, { trail: this.#firstTrail }), { rel: 'next' });
  }

  /** A page whose URL has come before is not read ahead: its server may keep a cursor, which a dropped read would move. */
  #startNext(readAhead: ReadAhead, call: Call, page: Snapshot): void {
    const hop = this.#nextHop(call, page);
    const [read] = hop.reads();
    const isNew = read && !this.#seen.get(read.url) && this.#count < call.session.limits.pages;
    const skipsMemoryCache = this.#count >= PAGES_CACHED;
    readAhead.page({ ...call, skipsMemoryCache }, hop.position, isNew ? read : undefined);
  }

  #checkLimits({ session }: Call, { visit: { reply } }: Snapshot): void {
    const { pages, emptyPages } = session.limits;
    if (this.#count >= pages) throw limitExceeded('pages', `There are more than ${pages} pages`, reply.url);
    if (this.#emptyInARow >= emptyPages) {
      throw limitExceeded('emptyPages', `${emptyPages} pages in a row had no items, the last one`, reply.url);
    }
  }

  #contentKey({ document }: Snapshot): string {
    return String(fingerprintOf(document, this.#list?.rel));
  }

  #refuseRepeat({ visit }: Snapshot, key: string | undefined): void {
    if (key === undefined) return;
    if (this.#seen.get(key)) {
      const { url } = visit.reply;
      const message = `The "next" links form a loop: ${url} came twice.`;
      throw new Failure(new RelwayError('LIMIT_EXCEEDED', message, { url, option: 'limits.pages' }), visit);
    }
    this.#seen.set(key, true);
  }
}

/** What tells a page from the others: its URL, and for a search by POST its body too. */
function addressOf({ document, visit: { location, reply, sent } }: Snapshot): string | undefined {
  if (document.parent) return undefined;
  return location ?? (typeof sent.body === 'string' ? `${reply.url} ${sent.body}` : undefined);
}

function leadsTo({ document }: Snapshot, { link }: Candidate, url: string | undefined): boolean {
  return (
    url !== undefined && link !== undefined && !isPostLink(link) && tryRequestUrl(document.addressOf(link)) === url
  );
}

/** A login page in place of a later page must not pass for the end of the collection. */
function requireSameKind(page: Snapshot, following: Snapshot): void {
  const { source, format } = following.document;
  if (source.isOpaque && !page.document.source.isOpaque) throw unreadable(following, 'the rel "next"');
  if (format !== 'html' || page.document.format === 'html') return;
  const { url } = following.visit.reply;
  const message = `The page after ${page.visit.reply.url} is the HTML page ${url}. It may be a login page.`;
  throw new RelwayError('UNSUPPORTED_MEDIA_TYPE', message, { url, mediaType: 'text/html', remedy: 'auth' });
}
