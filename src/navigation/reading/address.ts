import { NONE } from '../../support/values.js';
import { type Call, forOtherRequests } from '../call.js';
import { runAt } from '../failure.js';
import { type Plan, requireOwnUrl, resume, type Snapshot } from '../snapshot.js';
import { Hop, type Target } from './hop.js';
import { type Destination, locateStart, walk } from './walk.js';

/** Where a plan ends. */
export interface Address extends Destination, Omit<Target, 'link'> {
  /** The media type that the last link names. */
  type: string | undefined;
  /** The document that has the last link, and whether it also embeds a copy of the target. */
  linkedFrom: { snapshot: Snapshot; embedsTarget: boolean } | undefined;
}

/** Takes all of a plan's steps, but does not request the last URL. `send` and `stream` make that request themselves. */
export async function findAddress(settings: Call, { from, steps }: Plan): Promise<Address> {
  const call = forOtherRequests(settings);
  const last = steps.at(-1);
  if (last) {
    const snapshot = await walk(call, { from, steps: steps.slice(0, -1) });
    const hop = new Hop(call.session, snapshot, last);
    const embedsTarget = hop.candidates().some(({ embedded }) => embedded);
    const { link, ...target } = await hop.address(call);
    const type = typeof link?.attributes.type === 'string' ? link.attributes.type : last.type;
    return { ...target, type, position: hop.position, linkedFrom: { snapshot, embedsTarget } };
  }
  const noLink = { type: undefined, isForPart: false, linkedFrom: undefined, warnings: NONE };
  if (typeof from !== 'object') return { ...noLink, ...(await locateStart(call, from)) };
  const position = resume(from).visit;
  const url = runAt(position, () => requireOwnUrl(from));
  return { ...noLink, position, url, isForPart: from.visit.isForPart === true };
}
