import type { Form } from '../model/controls.js';
import type { Fault } from '../model/errors.js';
import { expandHref, requiredVariables } from '../support/href.js';
import { parseTemplate, variablesOf } from '../support/uri-template.js';
import { requestUrl } from '../support/url.js';
import { isEmpty, own, type Values } from '../support/values.js';
import type { FormContext } from './context.js';
import { faultsOf } from './faults.js';
import { toUrlValues } from './url-values.js';

/** Where a form goes, or else what keeps its template from being expanded. */
export interface FormTarget {
  url: string | undefined;
  faults: readonly Fault[];
}

/** The variables of a target that must have a value. */
export function requiredTargetVariables({ href }: Form): string[] {
  return href.includes('{') ? requiredVariables(parseTemplate(href) ?? []) : [];
}

export function expandTarget(form: Form, values: Values, { base, resolve }: FormContext): FormTarget {
  const missing = requiredTargetVariables(form).filter((name) => isEmpty(own(values, name)));
  if (missing.length > 0)
    return { url: undefined, faults: missing.map((field) => ({ field, message: 'is required' })) };
  let params: Values;
  try {
    params = toUrlValues(values, variablesOf(form.href));
  } catch (error) {
    return { url: undefined, faults: faultsOf(error) };
  }
  const href = expandHref(form.href, params, base);
  return { url: resolve ? resolve(href) : requestUrl(href, base), faults: [] };
}
