import { editingOf } from '../../formats/conventions/index.js';
import { captureValues } from '../../forms/input.js';
import { canRepeatWrite } from '../../http/ledger.js';
import { invalidOption, RelwayError } from '../../model/errors.js';
import type { Warning } from '../../model/warning.js';
import { messageOf } from '../../support/printable.js';
import { isRecord, isSameBytes, type Values } from '../../support/values.js';
import { type Call, forOtherRequests, withCacheMode } from '../call.js';
import type { UpdateOptions } from '../call-options.js';
import { afterStep, Failure, failureAt, runAt } from '../failure.js';
import { withHealing } from '../heal.js';
import { writeToPart } from '../part-link.js';
import { discover } from '../reading/discover.js';
import { urlOfWhole, walk } from '../reading/walk.js';
import { get } from '../request.js';
import { heldSnapshot, type Plan, type Snapshot, type Visit, withVisit, withWarnings } from '../snapshot.js';
import { emitWarnings } from '../warn.js';
import { type Delivery, deliver } from './deliver.js';
import { findPrecondition, hasValidator, unguardedWrite } from './precondition.js';
import { prepareUpdate, withoutEnvelope } from './update-request.js';
import { warningsOfDeleted, warningsOfIgnored, warningsOfOverwritten } from './update-warnings.js';

/** The values to set, or a function that works them out from the resource's data. */
export type Changes = Values | ((data: unknown) => unknown);

const MAX_ATTEMPTS = 10;
const MAX_BACK_OFF = 250;

/** Reads the whole resource, and writes the changes on the condition that nobody else has changed it since. */
export async function update(call: Call, plan: Plan, changes: Changes, options: UpdateOptions): Promise<Snapshot> {
  let whole = await readWhole(call, plan);
  let needsPatch = false;
  for (let attempt = 1; ; attempt++) {
    const { delivery, values } = await toDelivery(
      call,
      { whole, held: heldSnapshot(plan), needsPatch },
      changes,
      options,
    );
    try {
      const answer = await deliver(call, delivery, options);
      const warnings = warningsOfIgnored(whole, values, answer);
      emitWarnings(call.session, answer.visit, warnings);
      return withWarnings(answer, warnings);
    } catch (failure) {
      if (!needsPatch && asksForPatch(failure, delivery, whole) && canRepeatWrite(call)) {
        needsPatch = true;
        continue;
      }
      // Fixed values were chosen for the old state, so only a function can be applied to the new one.
      const canReapply = typeof changes === 'function' && attempt < MAX_ATTEMPTS && canRepeatWrite(call);
      if (!canReapply || !(failure instanceof Failure) || !failure.hasStatus(409, 412)) throw failure;
      // A random wait keeps two writers from colliding in step.
      await call.cancellation.sleep(Math.random() * Math.min(5 * 2 ** attempt, MAX_BACK_OFF));
      const fresh = await readFromServer(call, whole);
      // A 409 on a resource that has not changed has another cause, such as a name that is taken.
      if (failure.hasStatus(409) && hasSameState(fresh, whole)) throw failure;
      whole = fresh;
    }
  }
}

/** With no form and no style to go by, the PUT was a guess, which the `Allow` of a 405 corrects. */
function asksForPatch(failure: unknown, { request }: Delivery, { document }: Snapshot): boolean {
  const isGuess =
    request.method === 'PUT' && !document.forms.some(({ method }) => method === 'PUT') && !editingOf(document);
  if (!isGuess || !(failure instanceof Failure) || !failure.hasStatus(405)) return false;
  return /\bPATCH\b/i.test((failure.position as Partial<Visit>).reply?.headers.allow ?? '');
}

async function readWhole(call: Call, plan: Plan): Promise<Snapshot> {
  const found = await withHealing(forOtherRequests(call), plan, (healed) => walk(healed, plan));
  const { reply, sent, isForPart } = found.visit;
  if (isForPart) throw writeToPart('an update', reply.url, found.visit);
  const isWhole =
    !found.document.parent &&
    !reply.cached &&
    sent.method === 'GET' &&
    reply.status === 200 &&
    // Another URL may give a projection, and its ETag may not count for the resource's own URL.
    (reply.url === runAt(found.visit, () => urlOfWhole(found)) || (!reply.url.includes('?') && hasValidator(found)));
  // With no validator, nothing would notice that a Resource which the caller has held is out of date.
  const mayBeOld = heldSnapshot(plan) !== undefined && !hasValidator(found);
  return isWhole && !mayBeOld ? found : readFromServer(call, found);
}

async function readFromServer(call: Call, snapshot: Snapshot): Promise<Snapshot> {
  const { visit } = snapshot;
  const url = runAt(visit, () => urlOfWhole(snapshot));
  // `reload`, since in offline mode a mere revalidation may give a stale copy.
  const whole = await get(withCacheMode(forOtherRequests(call), 'reload'), visit, { url });
  const listed = withVisit(whole, { listedIn: visit.listedIn });
  return visit.isDiscovered ? discover(call, listed) : listed;
}

async function toDelivery(
  call: Call,
  { whole, held, needsPatch }: { whole: Snapshot; held: Snapshot | undefined; needsPatch: boolean },
  changes: Changes,
  options: UpdateOptions,
): Promise<{ delivery: Delivery; values: Values }> {
  const position = afterStep(whole.visit, { action: options.action ?? 'update' });
  try {
    const isComputed = typeof changes === 'function';
    const { values, warnings: own } = isComputed
      ? await compute(call, changes, whole)
      : { values: changes, warnings: held ? warningsOfOverwritten(held, changes, whole) : [] };
    const { request, isConfidential } = await prepareUpdate(call, whole, { values, isComputed, options, needsPatch });
    const precondition = await findPrecondition(call, whole);
    const warnings = [...own, ...request.warnings, ...(isComputed && !precondition ? [unguardedWrite(whole)] : [])];
    const delivery = { request: { ...request, warnings }, position, carrier: whole, precondition, isConfidential };
    return { delivery, values };
  } catch (thrown) {
    throw failureAt(position, thrown);
  }
}

async function compute(
  { cancellation }: Call,
  change: (data: unknown) => unknown,
  whole: Snapshot,
): Promise<{ values: Values; warnings: Warning[] }> {
  const copyData = (): unknown => withoutEnvelope(whole, whole.document.copyData());
  const data = copyData();
  let result: unknown;
  try {
    result = await cancellation.race(Promise.resolve(change(data)));
  } catch (cause) {
    throw cause instanceof RelwayError ? cause : invalidOption('changes', `threw: ${messageOf(cause)}`, cause);
  }
  if (!isRecord(result)) throw invalidOption('changes', 'is a function that must return an object of new values');
  const values = captureValues(result, 'values');
  return { values, warnings: warningsOfDeleted(copyData(), data, values) };
}

function hasSameState({ visit: { reply: a } }: Snapshot, { visit: { reply: b } }: Snapshot): boolean {
  return a.headers.etag === b.headers.etag && isSameBytes(a.body, b.body);
}
