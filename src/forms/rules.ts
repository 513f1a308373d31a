import type { Field } from '../model/controls.js';
import { ExactNumber, stringifyJson } from '../support/json.js';
import { listed } from '../support/nearest.js';
import { parseUrl } from '../support/url.js';
import type { DateType } from './dates.js';
import { compilePattern, portablePattern, type RiskyMatcher } from './pattern.js';

// The rules are those of HTML's constraint validation (§4.10.5.3), which Siren's extensions and HAL-FORMS both borrow.

/** A JSON Schema (draft 2020-12), or a part of one. */
export interface JsonSchema {
  type?: string;
  properties?: Record<string, JsonSchema>;
  required?: string[];
  items?: JsonSchema;
  [keyword: string]: unknown;
}

/** One constraint, as a check and as the JSON Schema keywords that say the same. */
export interface Rule<Value> {
  keywords?: JsonSchema;
  /** What is wrong with the value, if anything. It never repeats the value, which may be a password. */
  complain(value: Value): string | false;
}

/** The number that a value stands for, or else the value itself. */
export function asNumber(value: unknown): unknown {
  const isNumeric =
    typeof value === 'string'
      ? /^-?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i.test(value)
      : typeof value === 'bigint' || value instanceof ExactNumber;
  return isNumeric ? Number(String(value)) : value;
}

export function numberRules({ min, max, step, value }: Field): Rule<number>[] {
  const rules: Rule<number>[] = [];
  if (typeof min === 'number') {
    rules.push({ keywords: { minimum: min }, complain: (number) => number < min && `must be at least ${min}` });
  }
  if (typeof max === 'number') {
    rules.push({ keywords: { maximum: max }, complain: (number) => number > max && `must be at most ${max}` });
  }
  if (step !== undefined && step > 0) {
    // Steps count from `min`, or else from the default.
    const base = [min, asNumber(value)].find((one) => typeof one === 'number') ?? 0;
    rules.push({
      keywords: isWhole(base / step) ? { multipleOf: step } : {},
      complain: (number) => !isWhole((number - base) / step) && `must go in steps of ${step} from ${base}`,
    });
  }
  return rules;
}

/** Allows for binary rounding, by which 0.3 / 0.1 is not quite 3. */
function isWhole(steps: number): boolean {
  return Math.abs(steps - Math.round(steps)) <= Math.max(1e-7, Math.abs(steps) * 1e-14);
}

export function dateRule({ type, min, max, step = 0, value }: Field, dateType: DateType): Rule<string> {
  const { description, format, unit, unitSize, toNumber } = dateType;
  // A bound that is absent or unreadable is NaN, so no comparison with it holds.
  const [first, last] = [toNumber(String(min)), toNumber(String(max))];
  const base = [first, toNumber(String(value))].find((one) => !Number.isNaN(one)) ?? 0;
  const wrapsMidnight = type === 'time' && first > last;
  return {
    keywords: format ? { format } : { description },
    complain(text) {
      const at = toNumber(text);
      if (Number.isNaN(at)) return `must be ${description}`;
      if (wrapsMidnight && at < first && at > last) return `must be from ${min} to ${max}`;
      if (!wrapsMidnight && at < first) return `must be ${min} or later`;
      if (!wrapsMidnight && at > last) return `must be ${max} or earlier`;
      return step > 0 && !isWhole((at - base) / (step * unitSize)) && `must go in steps of ${step} ${unit}`;
    },
  };
}

// HTML's grammar of an address, which here also takes the characters beyond ASCII that RFC 6531 allows.
const LOCAL_PART = /^[\w.!#$%&'*+/=?^`{|}~\u00a1-\uffff-]+$/;
const DOMAIN_LABEL = /^(?!-)[a-z\d\u00a1-\uffff-]{1,63}(?<!-)$/i;

function isEmail(text: string): boolean {
  const [local = '', domain = '', ...rest] = text.split('@');
  return rest.length === 0 && LOCAL_PART.test(local) && domain.split('.').every((label) => DOMAIN_LABEL.test(label));
}

/** An absolute URL, or a path, by which many APIs refer to their own resources. */
function isUrl(text: string): boolean {
  return /^\.{0,2}\/\S*$/.test(text) || (text === text.trim() && parseUrl(text) !== undefined);
}

/** The rule for each input type that is text of a certain shape. */
export const SHAPE_RULES = new Map<string, Rule<string>>([
  ['email', { keywords: { format: 'email' }, complain: (text) => !isEmail(text) && 'must be an email address' }],
  ['url', { keywords: { format: 'uri-reference' }, complain: (text) => !isUrl(text) && 'must be a URL' }],
  [
    'color',
    {
      keywords: { description: 'a colour such as #336699' },
      complain: (text) =>
        !/^#(?:[\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})$/i.test(text) && 'must be a colour such as #336699',
    },
  ],
]);

export function lengthRules({ minLength, maxLength }: Field): Rule<string>[] {
  const rules: Rule<string>[] = [];
  if (minLength !== undefined && minLength >= 0) {
    rules.push({
      keywords: { minLength },
      complain: (text) => text.length < minLength && `must have at least ${minLength} characters`,
    });
  }
  if (maxLength !== undefined && maxLength >= 0) {
    rules.push({
      keywords: { maxLength },
      // Some servers count UTF-16 units and others code points, so text is too long only if it is by both.
      complain: (text) =>
        text.length > maxLength && [...text].length > maxLength && `must have at most ${maxLength} characters`,
    });
  }
  return rules;
}

export function patternRules({ pattern }: Field, matchRisky: RiskyMatcher): Rule<string>[] {
  const matches = pattern === undefined ? undefined : compilePattern(pattern, matchRisky);
  if (pattern === undefined || !matches) return [];
  const complain = (text: string): string | false => {
    const result = matches(text);
    if (result === 'timeout') return `could not be matched against ${pattern} in time`;
    return result === false && `must match ${pattern}`;
  };
  return [{ keywords: { pattern: portablePattern(pattern) }, complain }];
}

export function choiceRules({ choices }: Field): Rule<unknown>[] {
  if (!choices?.length) return [];
  const values = choices.map(({ value }) => value);
  const allowed = new Set(values.map(spellChoice));
  const complain = (value: unknown): string | false =>
    !allowed.has(spellChoice(value)) && `must be one of ${listed([...allowed])}`;
  return [{ keywords: { enum: values }, complain }];
}

/** `2` and `"2"` are one choice, since a command line has only text. */
function spellChoice(value: unknown): string {
  return typeof value === 'object' ? stringifyJson(value) : String(value);
}
