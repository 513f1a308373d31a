import { locationOf } from '../../http/redirect.js';
import { retryAfterOf } from '../../http/retry-after.js';
import { type Call, cancelAfter } from '../call.js';
import type { WaitOptions } from '../call-options.js';
import { get } from '../request.js';
import type { Snapshot } from '../snapshot.js';

/** Polls a job while it answers 202, or with a success that carries `Retry-After` (RFC 9110, section 15.3.3). */
export async function awaitJob(
  call: Call,
  accepted: Snapshot,
  { deadline = 300_000, interval }: WaitOptions,
): Promise<Snapshot> {
  let monitor = locationOf(accepted.visit.reply) ?? locationOf(accepted.visit.reply, 'content-location');
  if (monitor === undefined) return accepted;
  const stop = cancelAfter(call, deadline, `The work at ${monitor} did not end within the deadline`);
  try {
    let latest = accepted;
    for (let polls = 0; ; polls++) {
      const { reply } = latest.visit;
      const asked = retryAfterOf(reply);
      if (reply.status !== 202 && asked === undefined) return latest;
      if (reply.status === 202) monitor = locationOf(reply) ?? monitor;
      await call.cancellation.sleep(Math.max(10, asked ?? interval ?? Math.min(100 * 2 ** polls, 5000)));
      latest = await get(call, latest.visit, { url: monitor });
    }
  } finally {
    stop();
  }
}
