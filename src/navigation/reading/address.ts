import type { Warning } from '../../model/warning.js';
import { NONE } from '../../support/values.js';
import { type Call, forOtherRequests } from '../call.js';
import { runAt } from '../failure.js';
import { type Plan, requireOwnUrl, resume, type Snapshot } from '../snapshot.js';
import { Hop } from './hop.js';
import { type Destination, locateStart, walk } from './walk.js';

/** Where a plan ends. */
export interface Address extends Destination {
  /** The media type that the last link names. */
  type: string | undefined;
  /** The last link, as in `#coupon`, names a part of the document that has it, so `url` is that whole document's. */
  isPartOfParent: boolean;
  /** The document that has the last link, and whether it also embeds a copy of the target. */
  linkedFrom: { snapshot: Snapshot; embedsTarget: boolean } | undefined;
  warnings: readonly Warning[];
}

/** Takes all of a plan's steps, but does not request the last URL. `send` and `stream` make that request themselves. */
export async function findAddress(settings: Call, { from, steps }: Plan): Promise<Address> {
  const call = forOtherRequests(settings);
  const last = steps.at(-1);
  if (last) {
    const snapshot = await walk(call, { from, steps: steps.slice(0, -1) });
    const hop = new Hop(call.session, snapshot, last);
    const embedsTarget = hop.candidates().some(({ embedded }) => embedded);
    const { url, link, warnings } = await hop.address(call);
    const type = typeof link?.attributes.type === 'string' ? link.attributes.type : last.type;
    const isPartOfParent = link?.href.includes('#') === true && url === snapshot.visit.reply.url && last.rel !== 'self';
    return { url, type, isPartOfParent, warnings, position: hop.position, linkedFrom: { snapshot, embedsTarget } };
  }
  const noLink = { type: undefined, isPartOfParent: false, linkedFrom: undefined, warnings: NONE };
  if (typeof from !== 'object') return { ...noLink, ...(await locateStart(call, from)) };
  const position = resume(from).visit;
  return { ...noLink, position, url: runAt(position, () => requireOwnUrl(from)) };
}
