import { canRepeatWrite } from '../http/ledger.js';
import { hasCode, isUnreachable } from '../model/errors.js';
import { originOf } from '../support/url.js';
import { type Call, withCacheMode } from './call.js';
import { Failure } from './failure.js';
import { ownUrl, type Plan } from './snapshot.js';

/** Runs a read. It runs once more if the cache misled it, and once more if its service has moved. */
export async function withHealing<T>(first: Call, plan: Plan, read: (call: Call) => Promise<T>): Promise<T> {
  let call = first;
  let hasMoved = false;
  for (;;) {
    try {
      return await read(call);
    } catch (failure) {
      if (!(failure instanceof Failure)) throw failure;
      const canReload =
        call.cacheMode !== 'reload' && (typeof plan.from !== 'object' || ownUrl(plan.from) !== undefined);
      if (canReload && wasMisledByCache(failure)) {
        announceHealing(call, failure, 'route');
        call = withCacheMode(call, 'reload');
      } else if (!hasMoved && (await rootHasMoved(call, failure))) hasMoved = true;
      else throw failure;
    }
  }
}

/**
 * After a write that was certainly not applied and that may have gone to the wrong place, finds its place afresh.
 * Undefined when the write's failure stands.
 */
export async function findAgain<T>(
  call: Call,
  failure: unknown,
  kind: 'form' | 'route',
  find: (call: Call) => Promise<T>,
): Promise<T | undefined> {
  if (!(failure instanceof Failure)) return undefined;
  const wasMisdirected = kind === 'form' ? failure.hasStatus(404, 405, 410, 415) : wasMisledByCache(failure);
  if (wasMisdirected && canRepeatWrite(call)) announceHealing(call, failure, kind);
  else if (!(await rootHasMoved(call, failure))) return undefined;

  try {
    return await find(withCacheMode(call, 'reload'));
  } catch (second) {
    if (call.cancellation.reason) throw second;
    // The write's own failure is the one that the caller asked about.
    return undefined;
  }
}

function wasMisledByCache(failure: Failure): boolean {
  return failure.hasStatus(404, 410) && failure.position.usedCache;
}

/** Asks service discovery again when the root's origin has stopped answering. */
async function rootHasMoved(call: Call, failure: Failure): Promise<boolean> {
  const { root } = call.session;
  const { error, position } = failure;
  const { reason } = call.cancellation;
  if (!isUnreachable(error) || (reason && !hasCode(reason, 'TIMEOUT'))) return false;
  const failedUrl = error.url ?? (reason ? position.request?.url : undefined);
  const rootUrl = position.rootUrl ?? root.url;
  if (failedUrl === undefined || rootUrl === undefined || originOf(failedUrl) !== originOf(rootUrl)) return false;
  if (!root.markUnreachable(rootUrl)) return false;

  // A call past its deadline, a Resource and a write that may have arrived all end here. The next call asks again.
  if (reason || position.rootUrl === undefined || !canRepeatWrite(call)) return false;
  if ((await root.locate(call.cancellation)) === rootUrl) return false;
  announceHealing(call, failure, 'root');
  return true;
}

function announceHealing({ session }: Call, { position }: Failure, kind: 'route' | 'form' | 'root'): void {
  if (!position.request) return;
  const { id, method, url, trail } = position.request;
  session.telemetry.emit('heal', { id, method, url, trail, kind });
}
