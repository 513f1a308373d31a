import { isCollection } from '../../formats/lists.js';
import { Cancellation } from '../../http/cancellation.js';
import { RelwayError } from '../../model/errors.js';
import { withoutUndefined } from '../../support/values.js';
import { type Call, forOtherRequests, type RunCall } from '../call.js';
import { withHealing } from '../heal.js';
import { ReadAhead } from '../prefetch/read-ahead.js';
import type { Session } from '../session.js';
import type { Plan, Snapshot } from '../snapshot.js';
import type { RelStep, Step } from '../step.js';
import { Hop } from './hop.js';
import { ListChoice } from './list-choice.js';
import { Pager } from './pages.js';
import { type Candidate, satisfies } from './select.js';
import { walk } from './walk.js';

// Only the start of a collection is likely to be read again.
const ITEMS_CACHED = 1024;

type Batches = AsyncGenerator<Snapshot[], void, undefined>;

/** The step of a loop over items. With no rel, it reads each page's one list. */
export type ItemStep = Step & { rel?: string };

/** The items of one page: those at hand, and those still to be opened. */
interface PageItems {
  /** The settings with which the page was read. */
  call: Call;
  hop: Hop | undefined;
  opened: Snapshot[];
  unopened: Candidate[];
}

/** Everything under a rel of the document that a plan leads to. */
export function followAll(settings: Call, plan: Plan, step: RelStep): Promise<Snapshot[]> {
  return withHealing(forOtherRequests(settings), plan, async (call) => {
    const { session } = call;
    const hop = new Hop(session, await walk(call, plan), step);
    let targets = await hop.all(call);
    for await (const batch of linkedMembers(session, (work) => work(call), hop, step)) targets = targets.concat(batch);
    return targets;
  });
}

/** One loop over the items of every page. */
export class ItemLoop {
  readonly #session: Session;
  readonly #run: RunCall;
  readonly #step: ItemStep;
  readonly #list: ListChoice;
  readonly #readAhead: ReadAhead | undefined;
  readonly #pager: Pager;
  /** Ends the requests for items that the caller will not come to. */
  readonly #cancellation = new Cancellation();
  #linkedCount = 0;

  constructor(session: Session, run: RunCall, plan: Plan, step: ItemStep) {
    this.#session = session;
    this.#run = run;
    this.#step = step;
    this.#list = new ListChoice(session, step.rel);
    this.#readAhead = session.routeMemory && new ReadAhead(session);
    this.#pager = new Pager(plan, { list: this.#list, readAhead: this.#readAhead });
  }

  /** The items, in batches of those that are ready together. */
  async *batches(): Batches {
    try {
      for (;;) {
        const found = await this.#run((call) => this.#nextPage(call));
        if (!found) return;
        yield found.opened;
        if (!found.hop) continue;
        yield* this.#openInTurn(found.call, found.hop, found.unopened);
        yield* linkedMembers(this.#session, this.#run, found.hop, this.#step);
      }
    } finally {
      this.#readAhead?.end();
      this.#cancellation.cancel(new RelwayError('ABORTED', 'The loop over the items has ended.'));
    }
  }

  async #nextPage(call: Call): Promise<PageItems | undefined> {
    if (!(await this.#pager.advance(call))) return undefined;
    return this.#pager.onPage(this.#forItems(call), (healed, page) => this.#findItems(healed, page));
  }

  async #findItems(call: Call, page: Snapshot): Promise<PageItems> {
    const rel = this.#list.on(page);
    if (rel === undefined) return { call, hop: undefined, opened: [], unopened: [] };
    const hop = new Hop(this.#session, page, { ...this.#step, rel });
    const all = this.#step.where ? await hop.all(call) : hop.copies();
    if (all) return { call, hop, opened: all, unopened: [] };
    const unopened = hop.candidates('members');
    // Once an item has been handed out, reading the page again could repeat or skip others, so only the first can heal.
    const first = page.visit.usedCache ? unopened.shift() : undefined;
    return { call, hop, opened: first ? [await hop.open(call, first)] : [], unopened };
  }

  /** Opens linked items with `concurrency` requests in flight, and gives them in document order. */
  async *#openInTurn(call: Call, hop: Hop, candidates: Candidate[]): Batches {
    const { concurrency } = this.#session;
    const ahead: (Snapshot | Promise<Snapshot>)[] = [];
    for (const candidate of candidates) {
      ahead.push(hop.copyOf(candidate) ?? this.#open(hop, candidate));
      if (ahead.length >= concurrency) yield [await (ahead.shift() as Snapshot | Promise<Snapshot>)];
    }
    for (const [index, item] of ahead.entries()) {
      this.#openNextPage(call, concurrency - ahead.length + index);
      yield [await item];
    }
  }

  #open(hop: Hop, candidate: Candidate): Promise<Snapshot> {
    const skipsMemoryCache = ++this.#linkedCount > ITEMS_CACHED;
    const open = (call: Call): Promise<Snapshot> => hop.open({ ...this.#forItems(call), skipsMemoryCache }, candidate);
    const item = this.#run(open, this.#cancellation);
    // Its failure is thrown when its turn comes.
    item.catch(() => {});
    return item;
  }

  /** With `prefetch`, fills the places that this page's last items leave free with the first items of the next page. */
  #openNextPage(call: Call, places: number): void {
    const { rel } = this.#list;
    if (rel === undefined) return;
    this.#readAhead?.whenNextPage((page) => {
      const hop = new Hop(this.#session, page, { ...this.#step, rel });
      const skipsMemoryCache = this.#linkedCount >= ITEMS_CACHED;
      for (const read of hop.reads(places)) this.#readAhead?.item({ ...call, skipsMemoryCache }, hop.position, read);
    });
  }

  #forItems(call: Call): Call {
    return { ...forOtherRequests(call), guesses: this.#readAhead?.guesses };
  }
}

/** The members of each collection that a hop's rel only links to, such as a to-many relationship of JSON:API. */
async function* linkedMembers(session: Session, run: RunCall, hop: Hop, step: Step): Batches {
  const { where, index, embedded } = step;
  for (const candidate of hop.collections()) {
    const target = await run((call) => hop.open(forOtherRequests(call), candidate));
    if (isCollection(target.document)) {
      const selectors = withoutUndefined({ where, index, embedded });
      yield* new ItemLoop(session, run, { from: target, steps: [] }, selectors).batches();
    } else if (!where || satisfies(target.document, candidate, where)) yield [target];
  }
}
