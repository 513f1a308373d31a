import { fromText, needsIfMatch, spellValue } from '../../explore/write/fields.js';
import { REDACTED } from '../../explore/write/secrets.js';
import { FileValue, valueOfChoice } from '../../explore/write/values.js';
import type { Write } from '../../explore/write/write.js';
import { type Fault, RelwayError, type Resource } from '../../index.js';
import { isSafeMethod } from '../../support/http-syntax.js';
import { parseExact } from '../../support/json.js';
import { messageOf } from '../../support/printable.js';
import { isPlain, setOwn, type Values, withoutUndefined } from '../../support/values.js';
import type { Entry, Submission } from '../protocol.js';
import { textsOf } from './form.js';
import { type FormModel, formModel, type Input } from './form-model.js';

type Redact = (text: string) => string;

const TEXT_CONTROLS = new Set(['text', 'textarea', 'search', 'tel', 'password', 'email', 'url']);

function invalid(fault: Fault): RelwayError {
  return new RelwayError('INVALID_FORM', `"${fault.field}" ${fault.message}.`, {
    faults: [fault],
    outcome: 'not-sent',
  });
}

function parseJson(text: string, field: string): unknown {
  try {
    return parseExact(text);
  } catch (error) {
    throw invalid({ field, message: `is not valid JSON: ${messageOf(error)}` });
  }
}

async function valueOfText(text: string, { field, control }: Input, { typing }: FormModel): Promise<unknown> {
  // Only text can be empty. An emptied number, date or choice has no value.
  if (text === '') return TEXT_CONTROLS.has(control) ? '' : null;
  if (control === 'json') return parseJson(text, field.name);
  if (control === 'checkbox') return text === 'true';
  const choices = control === 'choice' ? await typing.choices(field).catch(() => []) : [];
  const choice = choices.find(({ value }) => spellValue(value) === text);
  if (!choice) return fromText(text, typing.field(field.name) ?? field, typing.mediaType);
  // The program finds a linked choice by its title, which it can do only if no other has the same.
  const hasNamesake = choices.some((other) => other !== choice && other.title === choice.title);
  return hasNamesake ? choice.value : valueOfChoice(choice, field);
}

/** The page gets a mark in place of a secret. What it sends back must stand for the real text, and never overwrite it. */
async function unmasked(text: string, input: Input, { typing }: FormModel, redact: Redact): Promise<string> {
  if (!text.includes(REDACTED)) return text;
  const choices = await typing.choices(input.field).catch(() => []);
  const offered = new Set([...textsOf(input), ...choices.map(({ value }) => spellValue(value))]);
  const masked = [...offered].filter((one) => redact(one) !== one);
  if (masked.length === 0) return text;
  const [real, ...others] = masked.filter((one) => redact(one) === text);
  if (real !== undefined && others.length === 0) return real;
  const message = `holds a secret that the page is not shown. Type the real value in place of ${REDACTED}`;
  throw invalid({ field: input.field.name, message });
}

async function valueOfEntry({ texts, files }: Entry, input: Input, model: FormModel): Promise<unknown> {
  const uploads = files.map(
    ({ name, type, base64 }) => new FileValue(name, new File([Buffer.from(base64, 'base64')], name, { type })),
  );
  if (input.control === 'file') return input.isList ? uploads : uploads[0];
  if (!input.isList) return valueOfText(texts[0] ?? '', input, model);
  return Promise.all(texts.filter(Boolean).map((text) => valueOfText(text, input, model)));
}

async function valuesOf(model: FormModel, { entries, more }: Submission, redact: Redact): Promise<Values> {
  const values: Values = {};
  if (!model.isEdit && !isSafeMethod(model.action?.method ?? '')) {
    // A box that the user sees unticked says no, also if it was never touched.
    for (const { field, control, isList, value } of model.inputs)
      if (control === 'checkbox' && !isList && value === undefined && !field.readOnly)
        setOwn(values, field.name, false);
  }
  for (const entry of entries) {
    const input = model.inputs[entry.field];
    if (!input) throw new Error('The form has no such field.');
    const texts = await Promise.all(entry.texts.map((text) => unmasked(text, input, model, redact)));
    setOwn(values, input.field.name, await valueOfEntry({ ...entry, texts }, input, model));
  }
  const others = more?.trim() ? parseJson(more, 'More values') : {};
  if (!isPlain(others)) throw invalid({ field: 'More values', message: 'must be a JSON object' });
  return { ...values, ...others };
}

/** The write that a filled form stands for. An edit names only what was changed, and `update` keeps the rest. */
export async function toWrite(resource: Resource, submission: Submission, redact: Redact): Promise<Write> {
  const model = formModel(resource, submission.form);
  const { action, isEdit } = model;
  const values = await valuesOf(model, submission, redact);
  const isSafe = action !== undefined && isSafeMethod(action.method);
  const options = withoutUndefined({
    wait: isSafe ? undefined : true,
    validate: submission.force ? false : undefined,
    unknownFields: submission.force || submission.more?.trim() ? ('send' as const) : undefined,
  });
  if (action && !isEdit) {
    const isGuarded = action.fields.length > 0 && needsIfMatch(action, resource);
    return { kind: 'submit', action, values, options: isGuarded ? { ...options, ifMatch: true } : options };
  }
  if (Object.keys(values).length === 0) throw new Error('Nothing has been changed, so there is nothing to send.');
  return { kind: 'update', values, options: withoutUndefined({ ...options, action: action?.name }) };
}
