import { Cancellation } from '../../http/cancellation.js';
import { RelwayError } from '../../model/errors.js';
import { Warning } from '../../model/warning.js';
import { listed, nearestFirst } from '../../support/nearest.js';
import { type Call, forOtherRequests, type RunCall } from '../call.js';
import { withHealing } from '../heal.js';
import { ReadAhead } from '../prefetch/read-ahead.js';
import type { Session } from '../session.js';
import type { Plan, Snapshot } from '../snapshot.js';
import type { RelStep } from '../step.js';
import { emitWarnings } from '../warn.js';
import { Hop } from './hop.js';
import { Pager } from './pages.js';
import { listsOf, matchRels } from './rels.js';
import type { Candidate } from './select.js';
import { walk } from './walk.js';

// Only the start of a collection is likely to be read again.
const ITEMS_CACHED = 1024;

/** Everything under a rel of the document that a plan leads to. */
export function followAll(settings: Call, plan: Plan, step: RelStep): Promise<Snapshot[]> {
  return withHealing(forOtherRequests(settings), plan, async (call) =>
    new Hop(call.session, await walk(call, plan), step).all(call),
  );
}

/** The items of one page: those at hand, and those still to be opened. */
interface PageItems {
  /** The settings with which the page was read. */
  call: Call;
  page: Snapshot;
  hop: Hop;
  opened: Snapshot[];
  unopened: Candidate[];
}

/** The items of every page, in batches of those that are ready together. */
export async function* itemBatches(
  session: Session,
  run: RunCall,
  plan: Plan,
  step: RelStep,
): AsyncGenerator<Snapshot[], void, undefined> {
  const readAhead = session.routeMemory && new ReadAhead(session);
  const pager = new Pager(plan, { rel: step.rel, readAhead });
  const loop = new Cancellation();
  let linkedCount = 0;
  // True once a page has had the rel, or the caller has been warned that one lacks it.
  let isRelAccountedFor = false;

  const forItems = (call: Call): Call => ({ ...forOtherRequests(call), guesses: readAhead?.guesses });
  /** Fills the places that this page's last items leave free with the first items of the next page. */
  const openNextPage = (call: Call, places: number): void =>
    readAhead?.whenNextPage((page) => {
      const hop = new Hop(session, page, step);
      const skipsMemoryCache = linkedCount >= ITEMS_CACHED;
      for (const read of hop.reads(places)) readAhead.item({ ...call, skipsMemoryCache }, hop.position, read);
    });
  const openLater = (hop: Hop, candidate: Candidate): Promise<Snapshot> => {
    const skipsMemoryCache = ++linkedCount > ITEMS_CACHED;
    const item = run((call) => hop.open({ ...forItems(call), skipsMemoryCache }, candidate), loop);
    // Its failure is thrown when its turn comes.
    item.catch(() => {});
    return item;
  };

  try {
    for (;;) {
      const found = await run(async (call) => {
        if (!(await pager.advance(call))) return undefined;
        return pager.onPage(forItems(call), (healed, page) => findItems(healed, page, step));
      });
      if (!found) return;
      const { call, page, hop, opened, unopened } = found;
      if (!isRelAccountedFor)
        isRelAccountedFor = matchRels(page.document, step.rel).length > 0 || warnOfOtherLists(session, page, step);
      yield opened;

      const ahead: (Snapshot | Promise<Snapshot>)[] = [];
      for (const candidate of unopened) {
        ahead.push(hop.copyOf(candidate) ?? openLater(hop, candidate));
        if (ahead.length >= session.concurrency) yield [await (ahead.shift() as Snapshot | Promise<Snapshot>)];
      }
      for (const [index, item] of ahead.entries()) {
        openNextPage(call, session.concurrency - ahead.length + index);
        yield [await item];
      }
    }
  } finally {
    readAhead?.end();
    loop.cancel(new RelwayError('ABORTED', 'The loop over the items has ended.'));
  }
}

async function findItems(call: Call, page: Snapshot, step: RelStep): Promise<PageItems> {
  const hop = new Hop(call.session, page, step);
  const all = step.where ? await hop.all(call) : hop.copies();
  if (all) return { call, page, hop, opened: all, unopened: [] };
  const unopened = hop.candidates('members');
  if (unopened.length === 0) hop.requireHypermedia();
  // Once an item has been handed out, reading the page again could repeat or skip others, so only the first can heal.
  const first = page.visit.usedCache ? unopened.shift() : undefined;
  return { call, page, hop, opened: first ? [await hop.open(call, first)] : [], unopened };
}

/** A page that lacks the rel but has another list is not empty: the rel is probably misspelled or renamed. */
function warnOfOtherLists(session: Session, { document, visit }: Snapshot, { rel }: RelStep): boolean {
  const lists = listsOf(document);
  if (lists.length === 0) return false;
  const message = `There is no list "${rel}" at ${visit.reply.url}. Its lists are: ${listed(nearestFirst(rel, lists))}.`;
  emitWarnings(session, visit, [new Warning('UNREAD_ITEMS', message)]);
  return true;
}
