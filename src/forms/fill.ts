import type { Field } from '../model/controls.js';
import type { Fault } from '../model/errors.js';
import { expandParts, parseTemplate, variablesOf } from '../support/uri-template.js';
import { asList, copy, isPlain, isRecord, type Values, valueAt } from '../support/values.js';
import { checkboxValue } from './checkbox.js';
import { dependsOnTimeZone, spellDates } from './dates.js';
import { faultsOf, unsendable } from './faults.js';
import { memberType } from './field-schema.js';
import { toSendable } from './sendable.js';
import { toUrlValues } from './url-values.js';

/** Where a field's value came from, in the order in which they are tried. */
export type ValueSource = 'caller' | 'current' | 'call-autofill' | 'client-autofill' | 'default';

export interface Filled {
  field: Field;
  /** What is sent. Undefined leaves the field out. */
  value: unknown;
  source: ValueSource;
  /** Why the caller's value cannot be sent at all. */
  faults?: readonly Fault[];
  /** The value was a Date that reads differently in local time. */
  isZoneDependent?: boolean;
}

export interface Sources {
  given: ReadonlyMap<string, unknown>;
  current?: Values | undefined;
  callAutofill?: Values | undefined;
  clientAutofill?: Values | undefined;
  /** Turns a value of the caller's into one that the form's encoder takes. */
  convert(value: unknown, name: string): unknown;
}

/** The server made the value, so the rules do not judge it. */
export function isServerValue({ source }: Filled): boolean {
  return source === 'default' || source === 'current';
}

/** What a resource's data holds for a field: under its name, or else along its dotted path. */
export function currentValue(data: unknown, name: string): unknown {
  return valueAt(data, name);
}

/** The starts of the dotted names that are no fields themselves: `address` for `address.city`. */
export function prefixesOf(fields: readonly Field[]): Set<string> {
  const prefixes = new Set<string>();
  for (const { name } of fields) {
    for (let dot = name.indexOf('.'); dot > 0; dot = name.indexOf('.', dot + 1)) prefixes.add(name.slice(0, dot));
  }
  if (prefixes.size > 0) for (const { name } of fields) prefixes.delete(name);
  return prefixes;
}

/** The caller's values by field name. `{ address: { city } }` also fills a field named `address.city`. */
export function byFieldName(values: Values, fields: readonly Field[]): Map<string, unknown> {
  const prefixes = prefixesOf(fields);
  const given = new Map<string, unknown>();
  const add = (record: Values, prefix: string): void => {
    for (const [key, value] of Object.entries(record)) {
      const name = prefix + key;
      if (value === undefined) continue;
      if (given.has(name)) throw unsendable(name, 'is given twice, by its dotted name and in a nested object');
      const nested = prefixes.has(name) && isRecord(value) && !isPlain(value) ? toSendable(value, name) : value;
      if (prefixes.has(name) && isPlain(nested)) add(nested, `${name}.`);
      else given.set(name, value);
    }
  };
  add(values, '');
  return given;
}

/** Gives each field the first value that a source has for it. */
export function fill(fields: readonly Field[], sources: Sources): Filled[] {
  const filled = fields.map((field) => fillField(field, sources));
  if (fields.some(({ templated }) => templated)) expandDefaults(filled);
  return filled;
}

function fillField(field: Field, { given, current, callAutofill, clientAutofill, convert }: Sources): Filled {
  const { name } = field;
  if (given.has(name)) return fillWith(field, given.get(name), 'caller', convert);

  const present = current && currentValue(current, name);
  if (present !== undefined) return { field, value: checkboxValue(copy(present), field), source: 'current' };

  // A hidden field could take a value without anyone seeing that it was asked for.
  if (field.type !== 'hidden' && !field.disabled) {
    const ofCall = callAutofill && valueAt(callAutofill, name);
    if (ofCall !== undefined) return fillWith(field, ofCall, 'call-autofill', convert);
    const ofClient = clientAutofill && valueAt(clientAutofill, name);
    if (ofClient !== undefined) return fillWith(field, ofClient, 'client-autofill', convert);
  }
  return { field, value: field.disabled ? undefined : copy(field.value), source: 'default' };
}

/** A field with a value of the caller's, in the form that the field's type asks for. */
export function fillWith(field: Field, input: unknown, source: ValueSource, convert: Sources['convert']): Filled {
  try {
    const sendable = convert(input, field.name);
    const type = memberType(field);
    const value = checkboxValue(spellDates(fitCount(sendable, field), type), field);
    return { field, value, source, isZoneDependent: asList(sendable).some((one) => dependsOnTimeZone(one, type)) };
  } catch (error) {
    return { field, value: undefined, source, faults: faultsOf(error) };
  }
}

function fitCount(value: unknown, { multiple, maxItems }: Field): unknown {
  if (Array.isArray(value)) return maxItems === 1 && value.length === 1 ? value[0] : value;
  return multiple && value !== null ? [value] : value;
}

/** HAL-FORMS: a `templated` default is a URI template, whose variables are the other fields. */
function expandDefaults(filled: Filled[]): void {
  const isTemplate = ({ field, source }: Filled): boolean => source === 'default' && field.templated === true;
  const variables = Object.fromEntries(
    filled.filter((one) => !isTemplate(one)).map((one) => [one.field.name, one.value]),
  );
  for (const one of filled.filter(isTemplate)) {
    if (typeof one.value !== 'string') continue;
    const template = parseTemplate(one.value);
    if (template) one.value = expandParts(template, toUrlValues(variables, variablesOf(one.value)));
  }
}
