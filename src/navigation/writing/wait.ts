import { jobOf } from '../../formats/conventions/index.js';
import { locationOf } from '../../http/redirect.js';
import { retryAfterOf } from '../../http/retry-after.js';
import { RelwayError } from '../../model/errors.js';
import { Warning } from '../../model/warning.js';
import { type Call, cancelAfter } from '../call.js';
import type { WaitOptions } from '../call-options.js';
import { Failure } from '../failure.js';
import { get } from '../request.js';
import { ownUrl, type Snapshot, withWarnings } from '../snapshot.js';
import { emitWarnings } from '../warn.js';

/** Polls a job until it has ended, and gives its last state or the result that it redirects to. */
export async function awaitJob(
  call: Call,
  first: Snapshot,
  { deadline = 300_000, interval }: WaitOptions,
): Promise<Snapshot> {
  // The write has only started the job, so an error from here on leaves open what became of it.
  if (isRunning(first) || jobOf(first.document)?.state === 'failed') call.ledger?.overrule('unknown');
  let monitor = monitorOf(first);
  if (monitor === undefined) return isRunning(first) ? withoutMonitor(call, first) : ended(first);
  const stop = cancelAfter(call, deadline, `The work at ${monitor} did not end within the deadline`);
  try {
    let latest = first;
    for (let polls = 0; isRunning(latest); polls++) {
      const { reply } = latest.visit;
      if (reply.status === 202) monitor = locationOf(reply) ?? monitor;
      const pause = retryAfterOf(reply) ?? interval ?? Math.min(100 * 2 ** polls, 5000);
      await call.cancellation.sleep(Math.max(10, pause));
      latest = await get(call, latest.visit, { url: monitor });
    }
    return ended(latest);
  } finally {
    stop();
  }
}

/** A job's own state counts first. Else it runs while it answers 202 (RFC 9110, section 15.3.3) or asks to be polled. */
function isRunning({ document, visit: { reply } }: Snapshot): boolean {
  const job = jobOf(document);
  return job ? job.state === 'running' : reply.status === 202 || retryAfterOf(reply) !== undefined;
}

function monitorOf(job: Snapshot): string | undefined {
  const { reply } = job.visit;
  return locationOf(reply) ?? locationOf(reply, 'content-location') ?? (jobOf(job.document) && ownUrl(job));
}

function ended(last: Snapshot): Snapshot {
  const job = jobOf(last.document);
  if (job?.state !== 'failed') return last;
  const { url } = last.visit.reply;
  const message = `The job at ${url} failed${job.message ? `: ${job.message.replace(/\.$/, '')}` : ''}.`;
  throw new Failure(new RelwayError('JOB_FAILED', message, { url }), last.visit);
}

function withoutMonitor({ session }: Call, accepted: Snapshot): Snapshot {
  const message = `${accepted.visit.reply.url} accepted the work, but named no place to poll, so it may not have ended.`;
  const warnings = [new Warning('UNCERTAIN_WRITE', message)];
  emitWarnings(session, accepted.visit, warnings);
  return withWarnings(accepted, warnings);
}
