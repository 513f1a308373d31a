import { originOf, requestUrl, tryRequestUrl } from '../../support/url.js';
import { type Call, forOtherRequests } from '../call.js';
import { type Position, runAt, START } from '../failure.js';
import { get } from '../request.js';
import { type Plan, requireOwnUrl, resume, type Snapshot, withVisit } from '../snapshot.js';
import { Hop } from './hop.js';

/** Takes a plan's steps, one hop each, and gives where they end. */
export async function walk(call: Call, { from, steps }: Plan): Promise<Snapshot> {
  const callFor = (stepsLeft: number): Call => (stepsLeft === 0 ? call : forOtherRequests(call));
  let stepsLeft = steps.length;
  let here: Snapshot;
  if (typeof from === 'object') {
    here = call.cacheMode === 'reload' ? await readAgain(forOtherRequests(call), from) : resume(from);
  } else {
    const { url, position } = await locateStart(call, from);
    here = await get(callFor(stepsLeft), position, { url });
  }
  for (const step of steps) here = await new Hop(call.session, here, step).one(callFor(--stepsLeft));
  return here;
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
  const { trail, pageOf, listedIn, plan } = snapshot.visit;
  const position = { ...START, trail };
  const url = runAt(position, () => requireOwnUrl(snapshot));
  const self = tryRequestUrl(snapshot.document.self);
  const again = await get(call, position, { url, pageOf });
  const wasAlias = self !== undefined && self !== url && tryRequestUrl(again.document.self) !== self;
  const same =
    wasAlias && again.visit.reply.status !== 304
      ? await get(forOtherRequests(call), again.visit, { url: self })
      : again;
  return withVisit(same, { listedIn, plan });
}

/** Like `ownUrl`, but `self` also outranks a query, which may have chosen a projection or only some fields. */
export function urlOfWhole(snapshot: Snapshot): string {
  const self = tryRequestUrl(snapshot.document.self);
  const own = requireOwnUrl(snapshot);
  return self !== undefined && originOf(self) === originOf(own) ? self : own;
}
