import type { Form } from '../model/controls.js';
import type { Fault } from '../model/errors.js';
import type { HttpRequest } from '../model/message.js';
import { Warning } from '../model/warning.js';
import { expandHref, requiredVariables } from '../support/href.js';
import { isSafeMethod } from '../support/http-syntax.js';
import { listed, nearestFirst } from '../support/nearest.js';
import { parseTemplate, variablesOf } from '../support/uri-template.js';
import { requestUrl, withQuery } from '../support/url.js';
import { isEmpty, own, type Values } from '../support/values.js';
import { findFaults, warnOfIgnoredRules } from './check.js';
import { type Encoder, encodeForm } from './encode.js';
import { type Entry, invalidForm, toPairs } from './entries.js';
import { byFieldName, type Filled, fill } from './fill.js';
import type { RiskyMatcher } from './pattern.js';

/** How a form is filled. */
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

export interface FormContext {
  /** The URL of the document that carries the form. */
  base: string;
  /** The client's autofill, which only trusted URLs get. */
  autofill: Values | undefined;
  isTrusted(url: string): boolean;
  encoders: readonly Encoder[];
  matchRisky: RiskyMatcher;
}

export interface Preparation {
  request: PreparedRequest;
  filled: Filled[];
  /** The request holds a value of the client's autofill. */
  isConfidential: boolean;
}

export function prepareForm(form: Form, values: Values, options: FillOptions, context: FormContext): Preparation {
  const given = byFieldName(values, form.fields);
  const variables = variablesOf(form.href);
  const targetWith = (filled: Filled[]): Target => findTarget(form, variables, filled, given, options, context.base);

  let filled = fill(form.fields, given, [options.autofill, context.autofill]);
  let target = targetWith(filled);
  let isConfidential = filled.some(({ field, isDefault }) => {
    return !isDefault && !given.has(field.name) && own(options.autofill, field.name) === undefined;
  });
  // The target is known only now, since values may fill its template.
  const isWithheld = isConfidential && target.url !== undefined && !context.isTrusted(target.url);
  if (isWithheld) {
    filled = fill(form.fields, given, [options.autofill]);
    target = targetWith(filled);
    isConfidential = false;
  }

  const names = new Set([...form.fields.map(({ name }) => name), ...variables]);
  const unknown = [...given].filter(([name]) => !names.has(name));
  const faults =
    (options.unknownFields ?? 'error') === 'error'
      ? unknown.map(([field]) => ({ field, message: 'is not a field of this form' }))
      : [];
  const advice = faults[0]
    ? ` Its fields are: ${listed(nearestFirst(faults[0].field, names))}. See also the "unknownFields" option.`
    : '';
  if (options.validate !== false) faults.push(...findFaults(filled, context.matchRisky));
  faults.push(...target.faults.filter(({ field }) => !faults.some((fault) => fault.field === field)));
  if (faults.length > 0 || target.url === undefined) {
    const withheld = isWithheld
      ? ' The client\'s autofill was withheld, as the target is not in "trustedOrigins".'
      : '';
    throw invalidForm(`The action "${form.name}"`, faults, advice + withheld);
  }

  const warnings: Warning[] = [];
  warnOfIgnoredRules(filled, (code, message) => warnings.push(new Warning(code, message)));
  const entries: Entry[] = filled
    .filter(({ value }) => value !== undefined)
    .map(({ field, value }) => [field.name, value]);
  if (options.unknownFields === 'send') entries.push(...unknown);
  return {
    request: { ...toRequest(form, target.url, entries, variables, context.encoders), warnings },
    filled,
    isConfidential,
  };
}

interface Target {
  url: string | undefined;
  faults: Fault[];
}

function findTarget(
  form: Form,
  variables: string[],
  filled: Filled[],
  given: Map<string, unknown>,
  options: FillOptions,
  base: string,
): Target {
  if (variables.length === 0) return { url: requestUrl(form.href, base), faults: [] };
  const fromFields = filled.map(({ field, value }): Entry => [field.name, value]);
  const params = { ...Object.fromEntries([...given, ...fromFields]), ...options.params };
  const missing = requiredVariables(parseTemplate(form.href) ?? []).filter((name) => isEmpty(own(params, name)));
  if (missing.length > 0)
    return { url: undefined, faults: missing.map((field) => ({ field, message: 'is required' })) };
  return { url: requestUrl(expandHref(form.href, params, base), base), faults: [] };
}

function toRequest(
  { method, type }: Form,
  url: string,
  entries: Entry[],
  variables: string[],
  encoders: readonly Encoder[],
): HttpRequest {
  if (type === undefined || isSafeMethod(method)) {
    const inQuery = entries.filter(([name]) => !variables.includes(name));
    return { method, url: withQuery(url, toPairs(inQuery)), headers: {} };
  }
  if (method === 'DELETE' && entries.length === 0) return { method, url, headers: {} };
  const encoded = encodeForm(entries, type, encoders);
  return { method, url, headers: { 'content-type': encoded.type }, body: encoded.body };
}
