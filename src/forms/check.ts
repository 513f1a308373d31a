import type { Field, Form } from '../model/controls.js';
import type { Fault } from '../model/errors.js';
import { Warning } from '../model/warning.js';
import { complaintsAbout, isMissing, isRequired, type RuleContext } from './field-schema.js';
import { type Filled, isServerValue } from './fill.js';
import { isReadablePattern } from './pattern.js';

/** What the server's rules say against the values. Its own defaults are trusted, unless one is required and empty. */
export function findFaults(filled: readonly Filled[], context: RuleContext): Fault[] {
  const faults: Fault[] = [];
  for (const one of filled) {
    const { field, value, source } = one;
    const isLacking = source === 'default' && isRequired(field) && isMissing(value, field);
    if (one.faults || (isServerValue(one) && !isLacking)) continue;
    for (const message of complaintsAbout(value, field, context)) faults.push({ field: field.name, message });
  }
  return faults;
}

/** Reports each value of the caller's that breaks a rule which is not enforced, or that may not arrive as meant. */
export function findWarnings({ method }: Form, filled: readonly Filled[]): Warning[] {
  const warnings: Warning[] = [];
  for (const one of filled) {
    if (isServerValue(one)) continue;
    const { field, value } = one;
    const warn = (code: Warning['code'], text: string): void => {
      warnings.push(new Warning(code, `The field "${field.name}" ${text}.`));
    };
    const ignored = (rule: string): void => warn('RULE_IGNORED', `${rule}; its value was sent anyway`);

    if (field.disabled) ignored('is disabled');
    if (field.readOnly && value !== field.value) ignored('is readOnly');
    if (field.type === 'range' && typeof value === 'string') ignored('is a range, but was given text');
    if (field.pattern !== undefined && !isReadablePattern(field.pattern)) {
      ignored('has a pattern that JavaScript cannot read');
    }
    if (one.isZoneDependent) {
      warn('AMBIGUOUS_VALUE', 'was given a Date, which was sent in UTC and reads differently in local time. Give text');
    }
    if (method === 'PATCH' && value === undefined) {
      warn('AMBIGUOUS_VALUE', 'is an unticked checkbox and was left out, which a PATCH may take as no change');
    }
  }
  return warnings;
}

export function disabledWarning({ name }: Field): Warning {
  return new Warning('DATA_LOSS', `The field "${name}" is disabled, so the value given for it was not sent.`);
}
