import { hasCode, isUnreachable, RelwayError } from '../model/errors.js';
import { originOf, requestUrl, tryRequestUrl } from '../support/url.js';
import { NONE } from '../support/values.js';
import type { Call } from './call.js';
import { Hop } from './hop.js';
import { get, recall } from './request.js';
import { ownUrl, type Plan, type Snapshot } from './snapshot.js';

/** Takes a plan's steps. `endsCall` says that its last request is also the call's last. */
export async function walk(call: Call, { from, steps }: Plan, endsCall: boolean): Promise<Snapshot> {
  let here: Snapshot;
  if (typeof from === 'object') {
    call.trail = from.visit.trail;
    call.usedCache = from.visit.usedCache;
    here = call.cacheMode === 'reload' ? await readAgain(call, from) : from;
  } else {
    call.trail = NONE;
    call.usedCache = false;
    const start = startUrl(call, from);
    const url = typeof start === 'string' ? start : await start;
    here = recall(call, url) ?? (await get(call, url, endsCall && steps.length === 0));
  }
  for (let i = 0; i < steps.length; i++) {
    const next = new Hop(here, steps[i] as Plan['steps'][0]).one(call, endsCall && i === steps.length - 1);
    here = next instanceof Promise ? await next : next;
  }
  return here;
}

export function startUrl(call: Call, from: string | undefined): string | Promise<string> {
  const resolve = (root: string): string => {
    call.rootUrl = root;
    return from === undefined ? root : requestUrl(from, root);
  };
  const root = call.session.root.locate(call.cancellation);
  return typeof root === 'string' ? resolve(root) : root.then(resolve);
}

export function requireOwnUrl(snapshot: Snapshot): string {
  const url = ownUrl(snapshot);
  if (url !== undefined) return url;
  const message = `This resource from ${snapshot.visit.reply.url} has no URL of its own: it came with no self link.`;
  throw new RelwayError('LINK_NOT_FOUND', message, { available: [...snapshot.document.relations.byRel.keys()] });
}

/** The same thing, read from its own URL. Never what its route, or an alias, leads to today. */
export async function readAgain(call: Call, snapshot: Snapshot, endsCall = false): Promise<Snapshot> {
  const url = requireOwnUrl(snapshot);
  const self = tryRequestUrl(snapshot.document.self);
  const again = await get(call, url, endsCall);
  const isAlias = self !== undefined && self !== url && tryRequestUrl(again.document.self) !== self;
  return isAlias ? get(call, self, false) : again;
}

export function hasStatus(error: unknown, ...statuses: number[]): boolean {
  return hasCode(error, 'HTTP_ERROR') && statuses.includes(error.status ?? 0);
}

export function announceHealing({ session, lastRequest }: Call, kind: 'route' | 'form' | 'root'): void {
  if (!lastRequest) return;
  const { id, method, url, trail } = lastRequest;
  session.telemetry.emit('heal', { id, method, url, trail, kind });
}

/** Runs a read, and once more if the cache misled it or if its service has moved. */
export async function healing<T>(call: Call, plan: Plan, read: () => Promise<T>): Promise<T> {
  let hasMoved = false;
  for (;;) {
    try {
      return await read();
    } catch (error) {
      const canReload =
        call.cacheMode !== 'reload' && (typeof plan.from !== 'object' || ownUrl(plan.from) !== undefined);
      if (hasStatus(error, 404, 410) && call.usedCache && canReload) {
        announceHealing(call, 'route');
        call.cacheMode = 'reload';
      } else if (!hasMoved && (await rootHasMoved(call, error))) hasMoved = true;
      else throw error;
    }
  }
}

/** Asks service discovery again when the root's origin has stopped answering. */
export async function rootHasMoved(call: Call, error: unknown): Promise<boolean> {
  const { rootUrl, session, cancellation } = call;
  if (!isUnreachable(error) || cancellation.reason || error.url === undefined) return false;
  const failed = rootUrl ?? session.root.url;
  if (failed === undefined || originOf(error.url) !== originOf(failed) || !session.root.doubt(failed)) return false;
  // A Resource stays where it is, and a write that may have arrived is never repeated. Later calls still gain.
  if (rootUrl === undefined || call.ledger?.isUnapplied === false) return false;
  if ((await session.root.locate(cancellation)) === rootUrl) return false;
  announceHealing(call, 'root');
  return true;
}
