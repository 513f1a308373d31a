import type { Field } from '../model/controls.js';
import { expandParts, parseTemplate } from '../support/uri-template.js';
import { copy, isPlain, own, type Values } from '../support/values.js';
import { spellDates } from './entries.js';

export interface Filled {
  field: Field;
  value: unknown;
  /** The value is the server's own. */
  isDefault: boolean;
}

/** The caller's values by field name. `{ address: { city } }` also fills a field named `address.city`. */
export function byFieldName(values: Values, fields: readonly Field[]): Map<string, unknown> {
  const names = new Set(fields.map(({ name }) => name));
  const prefixes = new Set<string>();
  for (const name of names) {
    for (let dot = name.indexOf('.'); dot > 0; dot = name.indexOf('.', dot + 1)) prefixes.add(name.slice(0, dot));
  }
  const given = new Map<string, unknown>();
  const add = (record: Values, prefix: string): void => {
    for (const [key, value] of Object.entries(record)) {
      const name = prefix + key;
      if (isPlain(value) && prefixes.has(name) && !names.has(name)) add(value, `${name}.`);
      else if (value !== undefined) given.set(name, value);
    }
  };
  add(values, '');
  return given;
}

/** Each field's value: the caller's, else the first autofill that has one, else the server's default. */
export function fill(
  fields: readonly Field[],
  given: Map<string, unknown>,
  autofills: (Values | undefined)[],
): Filled[] {
  const filled = fields.map((field): Filled => {
    let value = given.get(field.name);
    // A hidden field could take a value without anyone seeing that it was asked for.
    if (field.type !== 'hidden') {
      for (const autofill of autofills) if (value === undefined) value = own(autofill, field.name);
    }
    if (value === undefined) return { field, value: copy(field.value), isDefault: true };
    return { field, value: spellDates(fitCount(value, field), field.type), isDefault: false };
  });
  if (fields.some(({ templated }) => templated)) expandDefaults(filled);
  return filled;
}

function fitCount(value: unknown, { multiple, maxItems }: Field): unknown {
  if (Array.isArray(value)) return maxItems === 1 && value.length === 1 ? value[0] : value;
  return multiple && value !== null ? [value] : value;
}

function expandDefaults(filled: Filled[]): void {
  const plain = filled.filter(({ field, isDefault }) => !(field.templated && isDefault));
  const variables = Object.fromEntries(plain.map(({ field, value }) => [field.name, value]));
  for (const one of filled) {
    const isTemplate = one.field.templated && one.isDefault && typeof one.value === 'string';
    const template = isTemplate ? parseTemplate(one.value as string) : undefined;
    if (template) one.value = expandParts(template, variables);
  }
}
