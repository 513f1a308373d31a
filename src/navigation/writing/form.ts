import { formNamed } from '../../formats/rels.js';
import { type FillOptions, type FormContext, type Preparation, prepareForm } from '../../forms/prepare.js';
import type { Form } from '../../model/controls.js';
import { RelwayError } from '../../model/errors.js';
import { aString } from '../../support/checks.js';
import { listed, nearestFirst } from '../../support/nearest.js';
import { looksSecret } from '../../support/secrets.js';
import { asList, type Values } from '../../support/values.js';
import { unreadable } from '../reading/rels.js';
import type { Session } from '../session.js';
import type { Snapshot } from '../snapshot.js';

/** A form, and the resource that carries it. */
export interface CarriedForm {
  carrier: Snapshot;
  form: Form;
}

export function findForm(carrier: Snapshot, name: string): Form {
  aString(name, 'name');
  const form = formNamed(carrier.document, name);
  if (form) return form;
  throw unreadable(carrier, `the action "${name}"`) ?? actionNotFound(carrier, name);
}

function actionNotFound({ document, visit }: Snapshot, name: string): RelwayError {
  const names = document.forms.map((form) => form.name);
  const available = nearestFirst(name, names);
  const others = names.length > 0 ? ` Its actions are: ${listed(available)}.` : '';
  if (document.parent) {
    const { self } = document;
    const copy = self ? `the embedded copy of ${self}` : `a copy embedded in ${visit.reply.url}`;
    const message = `There is no action "${name}" on ${copy}.${others} The whole resource may have more than its copy.`;
    const advice = 'Read it with refresh(), or follow it with { embedded: false }.';
    const remedy = self ? ({ remedy: 'refresh', advice } as const) : undefined;
    return new RelwayError('ACTION_NOT_FOUND', message, { url: self ?? visit.reply.url, available, ...remedy });
  }
  const { url } = visit.reply;
  const message = `There is no action "${name}" at ${url}.${others || ' It has no actions.'}`;
  const remedy = others
    ? undefined
    : ({ remedy: 'send', advice: 'discover() may find some. update() and send() write without one.' } as const);
  return new RelwayError('ACTION_NOT_FOUND', message, { url, available, ...remedy });
}

/** What filling a form of this resource depends on. */
export function formContext(session: Session, { document }: Snapshot, current?: Values): FormContext {
  const { autofill, encoders, isTrusted, matchRisky } = session;
  const resolve = (href: string): string => document.resolve(href);
  return { base: document.source.url, resolve, autofill, encoders, isTrusted, matchRisky, current };
}

/** Fills, checks and encodes a form. Fields that `values` lacks are taken from `current`, if that is given. */
export function fillForm(
  session: Session,
  { carrier, form }: CarriedForm,
  { values, options, current }: { values: Values; options: FillOptions; current?: Values },
): Preparation {
  const preparation = prepareForm(form, values, options, formContext(session, carrier, current));
  for (const { field, value } of preparation.filled) {
    const isOffered = field.choices !== undefined || field.choicesLink !== undefined || field.type === 'checkbox';
    if (field.type !== 'password' && (isOffered || !looksSecret(field.name))) continue;
    for (const secret of asList(value)) session.telemetry.secrets.addField(field.name, String(secret));
  }
  return preparation;
}
