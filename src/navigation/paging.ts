import { limitExceeded, RelwayError } from '../model/errors.js';
import { Lru } from '../support/lru.js';
import { begin, type Call, runCall } from './call.js';
import { type CallOptions, checkCall } from './call-options.js';
import { Hop } from './hop.js';
import type { Session } from './session.js';
import type { Plan, Snapshot } from './snapshot.js';
import { healing, walk } from './walk.js';

// Memory stays constant, and a longer loop still ends at the page limit.
const PAGES_REMEMBERED = 4096;
// Only the start of a collection is likely to be read again.
const PAGES_CACHED = 32;

/** A place in a collection. It holds one page and nothing of those before. */
export class Pager {
  readonly #seen = new Lru<true>(PAGES_REMEMBERED);
  /** How to get the current page again, when the cache has misled it. */
  #plan: Plan;
  #page: Snapshot | undefined;
  #firstTrail: Snapshot['visit']['trail'] = [];
  #count = 0;

  constructor(plan: Plan) {
    this.#plan = plan;
  }

  /** Moves to the next page, if there is one. */
  async advance(call: Call): Promise<Snapshot | undefined> {
    call.isPassing = this.#count >= PAGES_CACHED;
    const page = this.#page
      ? await this.onPage(call, (current) => this.#follow(call, current))
      : await healing(call, this.#plan, () => walk(call, this.#plan, false));
    if (!page) return undefined;
    if (this.#page) this.#plan = { from: page, steps: [] };
    else this.#firstTrail = page.visit.trail;
    this.#page = page;
    this.#count++;

    const url = page.document.parent ? undefined : page.visit.location;
    if (url !== undefined && this.#seen.get(url)) {
      throw new RelwayError('LIMIT_EXCEEDED', `The "next" links form a loop: ${url} came twice.`, {
        url,
        option: 'limits.pages',
      });
    }
    if (url !== undefined) this.#seen.set(url, true);
    return page;
  }

  /** Runs work on the current page, and again on a fresh copy if the cached one had dead links. */
  onPage<T>(call: Call, work: (page: Snapshot) => Promise<T>): Promise<T> {
    return healing(call, this.#plan, async () => {
      if (call.cacheMode === 'reload') this.#page = await walk(call, this.#plan, false);
      const page = this.#page as Snapshot;
      call.usedCache = page.visit.usedCache;
      return work(page);
    });
  }

  async #follow(call: Call, page: Snapshot): Promise<Snapshot | undefined> {
    // Every later page has the same trail, which would otherwise grow with the collection.
    const hop = new Hop({ ...page, visit: { ...page.visit, trail: this.#firstTrail } }, { rel: 'next' });
    call.trail = hop.trail;
    // The body's link comes before the Link header's.
    const [next] = hop.candidates();
    if (!next) return undefined;
    const { pages } = call.session.limits;
    if (this.#count >= pages) throw limitExceeded('pages', `There are more than ${pages} pages`, page.visit.reply.url);
    const following = await hop.open(call, next, false);
    if (!page.document.source.isOpaque) new Hop(following, { rel: 'next' }).refuseOpaque();
    return following;
  }
}

export async function* eachPage<T>(
  session: Session,
  plan: Plan,
  options: CallOptions | undefined,
  wrap: (page: Snapshot) => T,
): AsyncGenerator<T, void, undefined> {
  const pager = new Pager(plan);
  for (;;) {
    const page = await runCall(session, options, (call) => {
      begin(call, options, checkCall);
      return pager.advance(call);
    });
    if (!page) return;
    yield wrap(page);
  }
}
