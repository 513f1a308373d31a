import { type FillOptions, type Preparation, prepareForm } from '../forms/prepare.js';
import { WriteLedger } from '../http/ledger.js';
import type { Form } from '../model/controls.js';
import { RelwayError } from '../model/errors.js';
import { aString } from '../support/checks.js';
import { listed, nearestFirst } from '../support/nearest.js';
import { looksSecret } from '../support/secrets.js';
import { asList, type Values } from '../support/values.js';
import { begin, type Call, runCall } from './call.js';
import { checkSubmit, type SubmitOptions } from './call-options.js';
import { notHypermedia } from './rels.js';
import type { Session } from './session.js';
import { type Plan, type Snapshot, withWarnings } from './snapshot.js';
import { announceHealing, hasStatus, healing, rootHasMoved, walk } from './walk.js';
import { deliver, setIdempotencyKey } from './write.js';

export function findForm(snapshot: Snapshot, name: string): Form {
  aString(name, 'name');
  const { forms } = snapshot.document;
  const form = forms.find((one) => one.name === name);
  if (form) return form;
  const { url } = snapshot.visit.reply;
  const available = nearestFirst(
    name,
    forms.map((one) => one.name),
  );
  const advice =
    forms.length === 0 ? 'It has no actions; send() writes without one.' : `Its actions are: ${listed(available)}.`;
  const message = `There is no action "${name}" at ${url}. ${advice}`;
  throw (
    notHypermedia(snapshot, `the action "${name}"`) ?? new RelwayError('ACTION_NOT_FOUND', message, { url, available })
  );
}

export function prepare(
  { document, visit: { session } }: Snapshot,
  form: Form,
  values: Values,
  options: FillOptions,
): Preparation {
  const { autofill, encoders, isTrusted, matchRisky } = session;
  const preparation = prepareForm(form, values, options, {
    base: document.source.url,
    autofill,
    encoders,
    isTrusted,
    matchRisky,
  });
  for (const { field, value } of preparation.filled) {
    if (field.type !== 'password' && !looksSecret(field.name)) continue;
    for (const secret of asList(value)) session.telemetry.secrets.addField(field.name, String(secret));
  }
  return preparation;
}

/** `readValues` runs at once, so that later changes to the caller's object are not sent. */
export function submit(
  session: Session,
  plan: Plan,
  name: string,
  readValues: () => Values,
  options: SubmitOptions = {},
): Promise<Snapshot> {
  return runCall(session, options, async (call) => {
    call.ledger = new WriteLedger();
    begin(call, options, checkSubmit);
    aString(name, 'name');
    const values = readValues();
    setIdempotencyKey(call, options);

    const readForm = async (): Promise<[Snapshot, Form]> => {
      const carrier = await healing(call, plan, () => walk(call, plan, false));
      call.trail = [...carrier.visit.trail, { action: name }];
      return [carrier, findForm(carrier, name)];
    };
    const send = async (carrier: Snapshot, form: Form): Promise<Snapshot> => {
      const { request, isConfidential } = prepare(carrier, form, values, options);
      for (const warning of request.warnings)
        session.telemetry.warn(warning, { method: request.method, url: request.url, trail: call.trail });
      return withWarnings(await deliver(call, { request, carrier, isConfidential }, options), request.warnings);
    };

    const [carrier, form] = await readForm();
    try {
      return await send(carrier, form);
    } catch (error) {
      const healed = await readAgainAfter(call, error, 'form', readForm);
      const hasChanged = healed && (['href', 'method', 'type'] as const).some((key) => healed[1][key] !== form[key]);
      if (!hasChanged) throw error;
      // A search may have become a write.
      call.ledger ??= new WriteLedger();
      return send(...healed);
    }
  });
}

/** After a write that was certainly not applied, and that may have gone to the wrong place, finds its place afresh. */
export async function readAgainAfter<T>(
  call: Call,
  error: unknown,
  kind: 'form' | 'route',
  read: () => Promise<T>,
): Promise<T | undefined> {
  const wasMisdirected =
    kind === 'form' ? hasStatus(error, 404, 405, 410, 415) : hasStatus(error, 404, 410) && call.usedCache;
  if (wasMisdirected && call.ledger?.isUnapplied !== false) announceHealing(call, kind);
  else if (!(await rootHasMoved(call, error))) return undefined;

  const { trail, lastRequest } = call;
  call.cacheMode = 'reload';
  try {
    return await read();
  } catch (failure) {
    if (call.cancellation.reason) throw failure;
    // The write's own failure is the one that the caller asked about.
    Object.assign(call, { trail, lastRequest });
    return undefined;
  }
}
