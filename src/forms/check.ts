import * as z from 'zod/mini';
import type { Field } from '../model/controls.js';
import type { Fault } from '../model/errors.js';
import type { Warn } from '../model/warning.js';
import { stringifyJson } from '../support/json.js';
import { Lru } from '../support/lru.js';
import { isEmpty, own, type Values } from '../support/values.js';
import { spellDates } from './entries.js';
import type { Filled } from './fill.js';
import { isReadablePattern, type RiskyMatcher } from './pattern.js';
import { compileRules, isTextInRange } from './rules.js';

/** A zod schema of a form's values. It is also a Standard Schema. */
export type FormSchema = z.ZodMiniObject<Record<string, z.ZodMiniType>, z.core.$strict>;

// Building a zod schema costs more than a request, so fields with the same rules share one.
const schemas = new Lru<z.ZodMiniType>(500_000);

function fieldSchema(field: Field, matchRisky: RiskyMatcher): z.ZodMiniType {
  const { type, required, pattern, min, max, step, minLength, maxLength, minItems, maxItems, choices } = field;
  const hasRules =
    (pattern ?? min ?? max ?? step ?? minLength ?? maxLength ?? minItems ?? maxItems ?? choices) !== undefined;
  const key = hasRules
    ? stringifyJson([type, required, pattern, min, max, step, minLength, maxLength, minItems, maxItems, choices])
    : `${required} ${type}`;
  const known = schemas.get(key);
  if (known) return known;
  const complain = compileRules(field, matchRisky);
  const schema = z.unknown().check(({ value: input, issues }) => {
    for (const message of complain(isInherited(input) ? undefined : spellDates(input, type)))
      issues.push({ code: 'custom', message, input });
  });
  return schemas.set(key, schema, key.length + 1000);
}

/** zod reads an absent `constructor` or `toString` from the prototype. */
function isInherited(value: unknown): boolean {
  return (
    typeof value === 'function' &&
    own(Object.prototype as Values, value === Object ? 'constructor' : value.name) === value
  );
}

export function formSchema(fields: readonly Field[], matchRisky: RiskyMatcher): FormSchema {
  const shape = fields.map((field) => {
    const schema = fieldSchema(field, matchRisky);
    return [field.name, field.required && isEmpty(field.value) ? schema : z.optional(schema)];
  });
  return z.strictObject(Object.fromEntries(shape));
}

/** Every fault of the values. The server's own defaults are trusted, unless one is required and empty. */
export function findFaults(filled: Filled[], matchRisky: RiskyMatcher): Fault[] {
  const faults: Fault[] = [];
  for (const { field, value, isDefault } of filled) {
    if (isDefault && !(field.required && isEmpty(value))) continue;
    const { error } = fieldSchema(field, matchRisky).safeParse(value);
    for (const { message } of error?.issues ?? []) faults.push({ field: field.name, message });
  }
  return faults;
}

/** Reports the rules that the caller's values are sent in spite of. */
export function warnOfIgnoredRules(filled: Filled[], warn: Warn): void {
  for (const { field, value, isDefault } of filled) {
    if (isDefault) continue;
    const ignore = (reason: string): void =>
      warn('RULE_IGNORED', `The field "${field.name}" ${reason}; its value was sent anyway.`);
    if (field.readOnly && value !== field.value) ignore('is readOnly');
    if (isTextInRange(field, value)) ignore('is a range, but was given text');
    if (field.pattern !== undefined && !isReadablePattern(field.pattern))
      ignore('has a pattern that JavaScript cannot read');
  }
}
