import { currentValue } from '../../forms/fill.js';
import type { Preparation } from '../../forms/prepare.js';
import type { Form } from '../../model/controls.js';
import { Warning } from '../../model/warning.js';
import { stringifyJson } from '../../support/json.js';
import { listed } from '../../support/nearest.js';
import { before } from '../../support/url.js';
import { isEmpty, isRecord, type Values } from '../../support/values.js';
import { type Call, forOtherRequests } from '../call.js';
import type { SubmitOptions } from '../call-options.js';
import { afterStep, runAt } from '../failure.js';
import { findAgain, withHealing } from '../heal.js';
import { walk } from '../reading/walk.js';
import { ownUrl, type Plan, type Snapshot } from '../snapshot.js';
import { type Delivery, deliver } from './deliver.js';
import { type CarriedForm, fillForm, findForm } from './form.js';
import { findPrecondition, type Precondition, unguardedWrite } from './precondition.js';

/** What the caller asked `submit` for. */
export interface Submission {
  name: string;
  values: Values;
  options: SubmitOptions;
}

/** Walks to a form, fills it and sends it. If the form was out of date, it is read again and sent once more. */
export async function submit(call: Call, plan: Plan, submission: Submission): Promise<Snapshot> {
  const { name, options } = submission;
  const found = await walkToForm(call, plan, name);
  const precondition = options.ifMatch ? await findPrecondition(call, found.carrier) : undefined;
  const delivery = toDelivery(call, found, submission, precondition);
  try {
    return await deliver(call, delivery, options);
  } catch (failure) {
    if (delivery.request.stream) throw failure;
    const fresh = await findAgain(call, failure, 'form', (reloading) => walkToForm(reloading, plan, name));
    if (!fresh || goesTheSameWay(fresh.form, found.form)) throw failure;
    // The precondition stays that of the first reading, which is the one that the caller decided on.
    return await deliver(call, toDelivery(call, fresh, submission, precondition), options);
  }
}

async function walkToForm(call: Call, plan: Plan, name: string): Promise<CarriedForm> {
  const carrier = await withHealing(forOtherRequests(call), plan, (healed) => walk(healed, plan));
  return { carrier, form: runAt(afterStep(carrier.visit, { action: name }), () => findForm(carrier, name)) };
}

function goesTheSameWay(a: Form, b: Form): boolean {
  return a.href === b.href && a.method === b.method && a.type === b.type;
}

function toDelivery(
  { session }: Call,
  found: CarriedForm,
  { name, values, options }: Submission,
  precondition: Precondition | undefined,
): Delivery {
  const { carrier } = found;
  const position = afterStep(carrier.visit, { action: name });
  const preparation = runAt(position, () => fillForm(session, found, { values, options }));
  const { request, isConfidential } = preparation;
  const warnings = [
    ...request.warnings,
    ...warningsOfLoss(found, preparation),
    ...(options.ifMatch && !precondition ? [unguardedWrite(carrier)] : []),
  ];
  return { request: { ...request, warnings }, position, carrier, precondition, isConfidential };
}

/** A PUT replaces the whole resource (RFC 9110, section 9.3.4), so a field that the caller left out loses its value. */
export function warningsOfLoss({ carrier, form }: CarriedForm, { request, filled, sentNames }: Preparation): Warning[] {
  if (request.method !== 'PUT') return [];
  const data = carrier.document.copyData();
  if (!isRecord(data)) return [];
  const lost = filled.filter(({ field, value, source }) => {
    if (source !== 'default' || field.readOnly || field.disabled || field.type === 'hidden') return false;
    const current = currentValue(data, field.name);
    return !isEmpty(current) && (isEmpty(value) ? current !== false : !isAlike(value, current, field.type));
  });
  // A form that lists no fields, or only some, still replaces every member of its own resource.
  const replacesCarrier = form.isOpen && [ownUrl(carrier), carrier.document.self].includes(request.url);
  const covered = new Set(
    [...sentNames, ...form.fields.map(({ name }) => name)].flatMap((name) => [name, before('.', name)]),
  );
  const unlisted = replacesCarrier
    ? Object.keys(data).filter((name) => !covered.has(name) && !isEmpty(data[name]))
    : [];
  if (lost.length + unlisted.length === 0) return [];
  const names = listed([...lost.map(({ field }) => field.name), ...unlisted].map((name) => `"${name}"`));
  const message = `This PUT does not keep the current value of ${names}, as none was given. An update keeps what you do not name.`;
  return [new Warning('DATA_LOSS', message)];
}

/** Forms and data often spell one value differently: `"5"` and `5`, `["a"]` and `"a"`, a ticked box and `true`. */
function isAlike(sent: unknown, current: unknown, type: string): boolean {
  const spell = (value: unknown): string => (typeof value === 'object' ? stringifyJson(value) : String(value));
  const [a, b] = [sent, current].map((value) => [value].flat().map(spell).join('\n'));
  return a === b || (type === 'checkbox' && current === true && sent !== false) || Number(a) === Number(b);
}
