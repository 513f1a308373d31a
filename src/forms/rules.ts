import type { Field } from '../model/controls.js';
import { stringifyJson } from '../support/json.js';
import { listed } from '../support/nearest.js';
import { asList, isEmpty } from '../support/values.js';
import { compilePattern, type RiskyMatcher } from './pattern.js';

// Messages never repeat the value, which may be a password.

/** A complaint about one value, or nothing. */
type Rule = (value: unknown) => string | false | undefined;

const DAY = '\\d{4,}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\\d|3[01])';
const TIME = '(?:[01]\\d|2[0-3]):[0-5]\\d(?::[0-5]\\d(?:\\.\\d+)?)?';
const TEXT_SHAPES = new Map<string, [RegExp, string]>([
  ['email', [/^[^\s@]+@[^\s@]+$/, 'an email address']],
  ['url', [/^\S+$/, 'a URL']],
  ['color', [/^#[\da-f]{3,8}$/i, 'a colour such as #336699']],
  ['date', [new RegExp(`^${DAY}$`), 'a date such as 2030-01-31']],
  ['month', [/^\d{4,}-(?:0[1-9]|1[0-2])$/, 'a month such as 2030-01']],
  ['week', [/^\d{4,}-W(?:0[1-9]|[1-4]\d|5[0-3])$/, 'a week such as 2030-W05']],
  ['time', [new RegExp(`^${TIME}$`), 'a time such as 17:30']],
  // Servers give this type to instants too, so an offset is allowed.
  ['datetime-local', [new RegExp(`^${DAY}[T ]${TIME}(?:Z|[+-][\\d:]+)?$`), 'a date and time such as 2030-01-31T17:30']],
]);

/** Spring publishes a text's length as a `range`, so text in a range is not judged as a number. */
export function isTextInRange({ type }: Field, value: unknown): boolean {
  return type === 'range' && typeof value === 'string';
}

/** Gives every complaint about a field's value. As in HTML, an empty value breaks only `required`. */
export function compileRules(field: Field, matchRisky: RiskyMatcher): (value: unknown) => string[] {
  const { required, minItems = 0, maxItems = Infinity } = field;
  const rules = [...typeRules(field), ...textRules(field, matchRisky), ...choiceRules(field)];
  return (value) => {
    if (isEmpty(value)) return required ? ['is required'] : [];
    const members = asList(value);
    const complaints = new Set<string>();
    if (members.length < minItems) complaints.add(`needs at least ${minItems} values`);
    if (members.length > maxItems) complaints.add(`takes at most ${maxItems} ${maxItems === 1 ? 'value' : 'values'}`);
    for (const member of members) {
      for (const rule of isEmpty(member) ? [] : rules) {
        const complaint = rule(member);
        if (complaint) complaints.add(complaint);
      }
    }
    return [...complaints];
  };
}

function asNumber(value: unknown): number | bigint | undefined {
  if (typeof value === 'bigint') return value;
  const number = typeof value === 'string' && /^-?[\d.]+(?:e[+-]?\d+)?$/i.test(value) ? Number(value) : value;
  return Number.isFinite(number) ? (number as number) : undefined;
}

function typeRules(field: Field): Rule[] {
  const { type, min, max } = field;
  if (type === 'number' || type === 'range') {
    return [(value) => !isTextInRange(field, value) && numberComplaint(asNumber(value), field)];
  }
  const [shape, description] = TEXT_SHAPES.get(type) ?? [];
  if (!shape) return [(value) => typeof value === 'number' && Number.isFinite(value) && numberComplaint(value, field)];
  return [
    (value) => {
      const text = value instanceof URL ? value.href : value;
      if (typeof text !== 'string' || !shape.test(text)) return `must be ${description}`;
      if (typeof min === 'string' && text < min) return `must be ${min} or later`;
      return typeof max === 'string' && text > max && `must be ${max} or earlier`;
    },
  ];
}

function numberComplaint(number: number | bigint | undefined, { min, max, step }: Field): string | false {
  if (number === undefined) return 'must be a number';
  if (typeof min === 'number' && number < min) return `must be at least ${min}`;
  if (typeof max === 'number' && number > max) return `must be at most ${max}`;
  if (step === undefined || step <= 0) return false;
  const from = typeof min === 'number' ? min : 0;
  const steps = (Number(number) - from) / step;
  const tolerance = Math.max(1e-7, Math.abs(steps) * 1e-14);
  return Math.abs(steps - Math.round(steps)) > tolerance && `must go in steps of ${step} from ${from}`;
}

function textRules({ minLength = 0, maxLength = Infinity, pattern }: Field, matchRisky: RiskyMatcher): Rule[] {
  const matches = pattern === undefined ? undefined : compilePattern(pattern, matchRisky);
  return [
    (value) => typeof value === 'string' && value.length < minLength && `must have at least ${minLength} characters`,
    (value) =>
      typeof value === 'string' &&
      value.length > maxLength &&
      [...value].length > maxLength &&
      `must have at most ${maxLength} characters`,
    (value) => {
      const result = matches && typeof value !== 'object' ? matches(String(value)) : undefined;
      if (result === 'timeout') return `could not be matched against ${pattern} in time`;
      return result === false && `must match ${pattern}`;
    },
  ];
}

function choiceRules({ choices }: Field): Rule[] {
  if (!choices?.length) return [];
  const spell = (value: unknown): string => (typeof value === 'object' ? stringifyJson(value) : String(value));
  const allowed = new Set(choices.map(({ value }) => spell(value)));
  return [(value) => !allowed.has(spell(value)) && `must be one of ${listed([...allowed])}`];
}
