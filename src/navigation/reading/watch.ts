import { onAbort } from '../../http/abort-signal.js';
import { startTimer } from '../../http/cancellation.js';
import { stringifyJson } from '../../support/json.js';
import { isSameBytes, withoutUndefined } from '../../support/values.js';
import { type Call, forOtherRequests, type RunCall, withCacheMode, withHeaders } from '../call.js';
import type { WatchOptions } from '../call-options.js';
import { withHealing } from '../heal.js';
import type { Session } from '../session.js';
import { heldSnapshot, type Plan, type Snapshot } from '../snapshot.js';
import { readAgain, walk } from './walk.js';

/** What a plan leads to now, and again after each change. */
export async function* watchChanges(
  session: Session,
  run: RunCall,
  plan: Plan,
  { interval = 5000, signal }: WatchOptions,
): AsyncGenerator<Snapshot, void, undefined> {
  let wake = (): void => {};
  let hasWritten = false;
  const onWrite = (): void => {
    hasWritten = true;
    wake();
  };
  /** Ends early on a write, an abort or a close. The next poll then reports the last two. */
  const pause = async (): Promise<void> => {
    const woken = new Promise<void>((resolve) => {
      wake = resolve;
    });
    const timer = startTimer(wake, interval);
    const stops = [session.lifetime.onCancel(wake), signal && onAbort(signal, wake)];
    await woken;
    clearTimeout(timer);
    for (const stop of stops) stop?.();
  };

  const unsubscribe = session.ownChanges.subscribe(onWrite);
  try {
    let latest: Snapshot | undefined;
    for (;;) {
      hasWritten = false;
      const known = latest;
      const current = await run((call) => poll(withCacheMode(call, 'revalidate'), plan, known));
      latest = current;
      if (!known || !hasSameContent(known, current)) yield current;
      if (!hasWritten) await pause();
    }
  } finally {
    unsubscribe();
  }
}

async function poll(call: Call, plan: Plan, known: Snapshot | undefined): Promise<Snapshot> {
  const conditions = known && conditionsFor(call.session, known);
  if (!conditions) return readNow(call, plan);
  const answer = await readNow(withHeaders(call, conditions), plan);
  if (answer.visit.reply.status !== 304) return answer;
  // The route may lead elsewhere by now, and another resource can have the same ETag.
  return answer.visit.reply.url === known.visit.reply.url ? known : readNow(call, plan);
}

function readNow(call: Call, plan: Plan): Promise<Snapshot> {
  const held = heldSnapshot(plan);
  if (held) return readAgain(call, held);
  return withHealing(call, plan, async (healed) => {
    const from = typeof plan.from === 'object' ? await readAgain(forOtherRequests(healed), plan.from) : plan.from;
    return walk(healed, { from, steps: plan.steps });
  });
}

/** The cache sends validators for what it keeps. For a reply that it does not keep, the watch sends them. */
function conditionsFor(session: Session, { document, visit }: Snapshot): Record<string, string> | undefined {
  const { etag, 'last-modified': modified, 'cache-control': directives = '' } = visit.reply.headers;
  const isKept = session.hasCache && !/no-store/i.test(directives);
  if (isKept || session.inBrowser || document.parent || !(etag ?? modified)) return undefined;
  return withoutUndefined({ 'if-none-match': etag, 'if-modified-since': etag ? undefined : modified }) as Record<
    string,
    string
  >;
}

function hasSameContent(a: Snapshot, b: Snapshot): boolean {
  if (a.document === b.document) return true;
  if (a.document.parent || b.document.parent) return stringifyJson(a.document.raw) === stringifyJson(b.document.raw);
  const [one, other] = [a.visit.reply, b.visit.reply];
  return one.url === other.url && one.headers.link === other.headers.link && isSameBytes(one.body, other.body);
}
