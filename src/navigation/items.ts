import { Cancellation } from '../http/cancellation.js';
import { RelwayError } from '../model/errors.js';
import { begin, type Call, runCall } from './call.js';
import { type CallOptions, checkStepAndCall } from './call-options.js';
import { Hop } from './hop.js';
import { Pager } from './paging.js';
import type { Candidate } from './select.js';
import type { Session } from './session.js';
import type { Plan, Snapshot } from './snapshot.js';
import { type RelStep, type Step, toRelStep } from './step.js';

// Only the start of a collection is likely to be read again.
const ITEMS_CACHED = 1024;

/** The items of one page: those at hand, and those still to be opened. */
interface Batch {
  hop: Hop;
  opened: Snapshot[];
  candidates: Candidate[];
}

async function startBatch(call: Call, page: Snapshot, step: RelStep): Promise<Batch> {
  const hop = new Hop(page, step);
  call.trail = hop.trail;
  const opened = step.where ? await hop.all(call) : hop.copies();
  if (opened) return { hop, opened, candidates: [] };
  const candidates = hop.candidates();
  if (candidates.length === 0) hop.refuseOpaque();
  // Once an item has been handed out, reading the page again could repeat or skip others, so only the first can heal.
  const probe = page.visit.usedCache ? candidates.splice(0, 1) : [];
  return { hop, candidates, opened: await Promise.all(probe.map((candidate) => hop.open(call, candidate, false))) };
}

/** The items of every page, in runs of those that are ready together. */
export async function* itemRuns(
  session: Session,
  plan: Plan,
  rel: string,
  options: (Step & CallOptions) | undefined,
): AsyncGenerator<Snapshot[], void, undefined> {
  const pager = new Pager(plan);
  const abandoned = new Cancellation();
  let count = 0;
  const open = (hop: Hop, candidate: Candidate): Promise<Snapshot> => {
    const work = async (call: Call): Promise<Snapshot> => {
      begin(call, options);
      call.trail = hop.trail;
      call.isPassing = ++count > ITEMS_CACHED;
      return hop.open(call, candidate, false);
    };
    const item = runCall(session, options, work, abandoned);
    // Its failure is thrown when its turn comes.
    item.catch(() => {});
    return item;
  };

  try {
    for (;;) {
      const batch = await runCall(session, options, async (call) => {
        begin(call, options, checkStepAndCall);
        const step = toRelStep(rel, options);
        if (!(await pager.advance(call))) return undefined;
        call.cacheMode = 'default';
        return pager.onPage(call, (page) => startBatch(call, page, step));
      });
      if (!batch) return;
      yield batch.opened;

      const ahead: (Snapshot | Promise<Snapshot>)[] = [];
      for (const candidate of batch.candidates) {
        ahead.push(batch.hop.embedded(candidate) ?? open(batch.hop, candidate));
        if (ahead.length >= session.concurrency) yield [await (ahead.shift() as Snapshot | Promise<Snapshot>)];
      }
      for (const item of ahead) yield [await item];
    }
  } finally {
    abandoned.cancel(new RelwayError('ABORTED', 'The loop over the items has ended.'));
  }
}
