import { originOf, requestUrl, tryRequestUrl } from '../../support/url.js';
import { type Call, callForHop, forOtherRequests } from '../call.js';
import { type Position, runAt, START } from '../failure.js';
import { RoutePrefetch } from '../prefetch/route-prefetch.js';
import { get } from '../request.js';
import { type Plan, requireOwnUrl, resume, type Snapshot, withVisit } from '../snapshot.js';
import type { RelStep } from '../step.js';
import { Hop } from './hop.js';

/** Takes a plan's steps, one hop each, and gives where they end. */
export async function walk(call: Call, plan: Plan): Promise<Snapshot> {
  const { session } = call;
  const { steps } = plan;
  const prefetch =
    session.routeMemory && steps.length > 0 ? new RoutePrefetch(call, plan, session.routeMemory) : undefined;
  let index = 0;
  try {
    let here = await readStart(callForHop(call, steps.length), plan, prefetch);
    for (; index < steps.length; index++) {
      const hopCall = callForHop(call, steps.length - 1 - index);
      const guesses = prefetch?.sourceFor(index);
      here = await new Hop(session, here, steps[index] as RelStep).one(guesses ? { ...hopCall, guesses } : hopCall);
      prefetch?.learn(index, here);
    }
    return here;
  } catch (failure) {
    prefetch?.forget(index);
    throw failure;
  } finally {
    prefetch?.end();
  }
}

/** The document that a plan starts from. With `prefetch`, the guesses leave together with the request for it. */
async function readStart(call: Call, { from }: Plan, prefetch: RoutePrefetch | undefined): Promise<Snapshot> {
  if (typeof from === 'object') {
    const start = call.cacheMode === 'reload' ? await readAgain(forOtherRequests(call), from) : resume(from);
    await prefetch?.start(start.document.self ?? start.visit.reply.url, start.visit);
    return start;
  }
  const { url, position } = await locateStart(call, from);
  if (!prefetch) return get(call, position, { url });
  const [start] = await Promise.all([get(call, position, { url }), prefetch.start(url, position)]);
  await prefetch.identify(url);
  return start;
}

/** A URL that a walk is about to request, and the position from which it does so. */
export interface Destination {
  url: string;
  position: Position;
}

/** The root's URL, or a URL resolved against it. */
export async function locateStart(call: Call, from: string | undefined): Promise<Destination> {
  const rootUrl = await call.session.root.locate(call.cancellation);
  return { url: from === undefined ? rootUrl : requestUrl(from, rootUrl), position: { ...START, rootUrl } };
}

/** The same thing, read from its own URL. Never what its route, or an alias, leads to today. */
export async function readAgain(call: Call, snapshot: Snapshot): Promise<Snapshot> {
  const { trail, pageOf, listedIn, isForPart = false, plan } = snapshot.visit;
  const position = { ...START, trail };
  const url = runAt(position, () => requireOwnUrl(snapshot));
  const self = tryRequestUrl(snapshot.document.self);
  const again = await get(call, position, { url, pageOf });
  const wasAlias = self !== undefined && self !== url && tryRequestUrl(again.document.self) !== self;
  const same =
    wasAlias && again.visit.reply.status !== 304
      ? await get(forOtherRequests(call), again.visit, { url: self })
      : again;
  return withVisit(same, { listedIn, isForPart, plan });
}

/** Like `ownUrl`, but `self` also outranks a query, which may have chosen a projection or only some fields. */
export function urlOfWhole(snapshot: Snapshot): string {
  const self = tryRequestUrl(snapshot.document.self);
  const own = requireOwnUrl(snapshot);
  return self !== undefined && originOf(self) === originOf(own) ? self : own;
}
