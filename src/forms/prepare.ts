import type { Form } from '../model/controls.js';
import { type ErrorDetails, type Fault, RelwayError } from '../model/errors.js';
import type { HttpRequest } from '../model/message.js';
import type { Warning } from '../model/warning.js';
import { listed, nearestFirst } from '../support/nearest.js';
import { variablesOf } from '../support/uri-template.js';
import { requestUrl, withQuery } from '../support/url.js';
import { asList, own, type Values, withoutUndefined } from '../support/values.js';
import { disabledWarning, findFaults, findWarnings } from './check.js';
import { type Encoding, encodingOf, type FormContext } from './context.js';
import { encodeEnvelope, encodeForm, findEncoder } from './encode.js';
import { type Entry, toPairs } from './entries.js';
import { describeFaults } from './faults.js';
import { byFieldName, type Filled, fill } from './fill.js';
import { requireValues } from './input.js';
import { expandTarget, type FormTarget } from './target.js';

export type { FormContext };

/**
 * How a form is filled.
 *
 * @example
 * ```ts
 * await resource.submit('create', { title: 'Dune' }, { autofill: { language: 'en' }, unknownFields: 'drop' });
 * ```
 */
export interface FillOptions {
  /** Values for the fields that the form has and `values` lacks. It outranks the client's `autofill`. */
  autofill?: Record<string, unknown>;
  /** Variables of a templated target. A field or a value of the same name fills one too. */
  params?: Record<string, unknown>;
  /**
   * What to do with a key of `values` that the form lacks.
   * @defaultValue `'error'`
   */
  unknownFields?: 'error' | 'send' | 'drop';
  /**
   * `false` skips the server's rules, for when they are wrong.
   * @defaultValue `true`
   */
  validate?: boolean;
}

/** The request that a form would send. The client's `auth` and `headers` are added later. */
export interface PreparedRequest extends HttpRequest {
  warnings: Warning[];
}

export interface Preparation {
  request: PreparedRequest;
  filled: Filled[];
  /** The names that the request has a value for, fields or not. */
  sentNames: string[];
  /** The request holds a value of the client's autofill. */
  isConfidential: boolean;
}

/** Fills a form, checks it and encodes it. Throws `INVALID_FORM` with every fault that it finds. */
export function prepareForm(form: Form, values: Values, options: FillOptions, context: FormContext): Preparation {
  const { unknownFields = form.isOpen ? 'send' : 'error', validate = true } = options;
  const encoding = encodingOf(form, context);
  const given = byFieldName(values, form.fields);
  const disabled = validate ? form.fields.filter((field) => field.disabled && given.has(field.name)) : [];
  for (const { name } of disabled) given.delete(name);
  const { filled, target, isAutofillWithheld } = fillForTarget(form, given, options, context, encoding);

  const names = new Set([...form.fields.map(({ name }) => name), ...variablesOf(form.href)]);
  const unknown = [...given].filter(([name]) => !names.has(name));
  const refused = unknownFields === 'error' ? unknown.map(([name]) => name) : [];
  const faults: Fault[] = [
    ...refused.map((field) => ({ field, message: 'is not a field of this form' })),
    ...filled.filter((one) => one.faults).flatMap((one) => one.faults ?? []),
    ...(validate ? findFaults(filled, encoding) : []),
  ];
  faults.push(...target.faults.filter(({ field }) => !faults.some((fault) => fault.field === field)));
  if (faults.length > 0 || target.url === undefined) {
    const available = refused[0] === undefined ? undefined : nearestFirst(refused[0], names);
    throw invalidForm(form, faults, { available, isAutofillWithheld });
  }

  const entries = filled
    .filter(({ value }) => value !== undefined)
    .map(({ field, value }): Entry => [field.name, value]);
  if (unknownFields === 'send') {
    for (const [name, value] of unknown) entries.push([name, encoding.convert(value, name)]);
  }
  const request =
    encoding.bodyType === undefined
      ? toQueryRequest(form, withoutCleared(target.url, filled), entries)
      : toBodyRequest(form, target.url, entries, context);
  const warnings = [...disabled.map(disabledWarning), ...findWarnings(form, filled)];
  return {
    request: { warnings, ...request },
    filled,
    sentNames: entries.map(([name]) => name),
    isConfidential: usesClientAutofill(filled),
  };
}

/** Fills the fields, and fills them again without the client's autofill if they lead to an untrusted target. */
function fillForTarget(
  form: Form,
  given: ReadonlyMap<string, unknown>,
  { autofill: callAutofill, params }: FillOptions,
  context: FormContext,
  { convert, isMultipart }: Encoding,
): { filled: Filled[]; target: FormTarget; isAutofillWithheld: boolean } {
  if (callAutofill !== undefined) requireValues(callAutofill, 'autofill');
  if (params !== undefined) requireValues(params, 'params');
  const current = isMultipart ? withoutFiles(context.current, form) : context.current;

  const fillWithAutofill = (clientAutofill: Values | undefined): { filled: Filled[]; target: FormTarget } => {
    const filled = fill(form.fields, { given, current, callAutofill, clientAutofill, convert });
    const variables = variablesOf(form.href);
    if (variables.length === 0) return { filled, target: { url: requestUrl(form.href, context.base), faults: [] } };
    const known = new Map([
      ...variables.map((name): Entry => [name, own(current, name)]),
      ...given,
      ...filled.map(({ field, value }): Entry => [field.name, value]),
      ...Object.entries(withoutUndefined(params ?? {})),
    ]);
    return { filled, target: expandTarget(form, Object.fromEntries(known), context) };
  };

  const first = fillWithAutofill(context.autofill);
  const { url } = first.target;
  const isAutofillWithheld = usesClientAutofill(first.filled) && url !== undefined && !context.isTrusted(url);
  const { filled, target } = isAutofillWithheld ? fillWithAutofill(undefined) : first;
  return { filled, target, isAutofillWithheld };
}

/** A resource's data holds a file's name or URL, which must not be uploaded in place of the file. */
function withoutFiles(current: Values | undefined, { fields }: Form): Values | undefined {
  if (!current) return undefined;
  const files = fields.filter(({ type }) => type === 'file').map(({ name }) => [name, undefined]);
  return { ...current, ...Object.fromEntries(files) };
}

function usesClientAutofill(filled: readonly Filled[]): boolean {
  return filled.some(({ source }) => source === 'client-autofill');
}

function invalidForm(
  { name }: Form,
  faults: Fault[],
  { available, isAutofillWithheld }: { available: string[] | undefined; isAutofillWithheld: boolean },
): RelwayError {
  let message = `The action "${name}" was not sent: ${describeFaults(faults)}.`;
  let details: ErrorDetails = {};
  if (isAutofillWithheld) {
    message += " The client's autofill was withheld, as the target's origin is not trusted.";
    details = { remedy: 'trustedOrigins', advice: 'If it should be, add it to "trustedOrigins".' };
  }
  if (available) {
    message += ` Its fields are: ${listed(available)}.`;
    details = { remedy: 'unknownFields', advice: 'See also the "unknownFields" option.', available };
  }
  return new RelwayError('INVALID_FORM', message, { ...details, faults });
}

/** An unticked box or an empty list sends no pair, so the target's own pair of that name would stay in force. */
function withoutCleared(url: string, filled: readonly Filled[]): string {
  const cleared = filled.filter(
    ({ source, value }) => source === 'caller' && value !== null && asList(value).length === 0,
  );
  if (cleared.length === 0) return url;
  const parsed = new URL(url);
  for (const { field } of cleared) if (parsed.searchParams.has(field.name)) parsed.searchParams.delete(field.name);
  return parsed.href;
}

function toQueryRequest({ method, href }: Form, url: string, entries: Entry[]): HttpRequest {
  const variables = variablesOf(href);
  return { method, url: withQuery(url, toPairs(entries.filter(([name]) => !variables.includes(name)))), headers: {} };
}

function toBodyRequest(form: Form, url: string, entries: Entry[], { encoders, current }: FormContext): HttpRequest {
  const { method, type = '', shape } = form;
  if (method === 'DELETE' && entries.length === 0) return { method, url, headers: {} };
  const { type: contentType, ...content } =
    shape && !findEncoder(type, encoders)
      ? encodeEnvelope(entries, type, shape)
      : encodeForm(entries, type, encoders, current);
  return { method, url, headers: { 'content-type': contentType }, ...content };
}
