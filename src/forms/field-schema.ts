import * as z from 'zod/mini';
import type { Field } from '../model/controls.js';
import { ExactNumber, stringifyJson } from '../support/json.js';
import { Lru } from '../support/lru.js';
import { asList, isEmpty, withoutUndefined } from '../support/values.js';
import { isCheckbox, isTicked } from './checkbox.js';
import { DATE_TYPES } from './dates.js';
import type { RiskyMatcher } from './pattern.js';
import {
  asNumber,
  choiceRules,
  dateRule,
  type JsonSchema,
  lengthRules,
  numberRules,
  patternRules,
  type Rule,
  SHAPE_RULES,
} from './rules.js';
import { isFile } from './upload.js';

/** What a field's rules depend on besides the field. */
export interface RuleContext {
  matchRisky: RiskyMatcher;
  /** Only multipart tells a file from text. Elsewhere a `file` field may take base64 or a URL. */
  isMultipart: boolean;
}

/** The zod schema of one value, or of each member of a list, and the same in JSON Schema. */
export interface ValueSchema {
  zod: z.ZodMiniType;
  keywords: JsonSchema;
}

// Building a zod schema costs more than a request, so fields with the same rules share one.
const schemas = new Lru<ValueSchema>(500_000);
const schemasByType = new Lru<ValueSchema>(100_000);

export function valueSchema(field: Field, context: RuleContext): ValueSchema {
  const [cache, key] = hasOnlyType(field) ? [schemasByType, field.type] : [schemas, cacheKey(field, context)];
  return cache.get(key) ?? cache.set(key, buildSchema(field, context), key.length + 1000);
}

/** Most fields have no rule but their type, and need no longer key. */
function hasOnlyType(field: Field): boolean {
  const { pattern, min, max, step, minLength, maxLength, choices, checkedValue } = field;
  const rule = pattern ?? min ?? max ?? step ?? minLength ?? maxLength ?? choices ?? checkedValue;
  return rule === undefined && !isCheckbox(field) && memberType(field) !== 'file';
}

/** All that `buildSchema` reads from a field. A server's text is quoted, so that no two fields share a key by chance. */
function cacheKey(field: Field, { isMultipart }: RuleContext): string {
  const { type, pattern, min, max, step, minLength, maxLength, choices, checkedValue, uncheckedValue } = field;
  const kind = `${isMultipart} ${isCheckbox(field)} ${step} ${minLength} ${maxLength}`;
  const texts =
    (pattern ?? min ?? max) === undefined ? JSON.stringify(type) : JSON.stringify([type, pattern, min, max]);
  if ((step ?? choices ?? checkedValue) === undefined) return kind + texts;
  return kind + texts + stringifyJson([step && field.value, choices, checkedValue, uncheckedValue]);
}

/** Every complaint about a field's value. As in HTML, an empty value breaks only `required`. */
export function complaintsAbout(value: unknown, field: Field, context: RuleContext): string[] {
  if (isRequired(field) && isMissing(value, field)) return ['is required'];
  if (isEmpty(value) && !Array.isArray(value)) return [];
  const { minItems = 0, maxItems = Infinity } = field;
  const members = splitAddresses(asList(value), field);
  const complaints: string[] = [];
  if (members.length < minItems) complaints.push(`needs at least ${countValues(minItems)}`);
  if (members.length > maxItems) complaints.push(`takes at most ${countValues(maxItems)}`);
  const { zod } = valueSchema(field, context);
  for (const member of members) {
    if (isEmpty(member)) continue;
    // A URL is still an object if it is on its way to a user's encoder.
    const issues = zod.safeParse(member instanceof URL ? member.href : member).error?.issues;
    for (const { message } of issues ?? []) if (!complaints.includes(message)) complaints.push(message);
  }
  return complaints;
}

/** HTML never demands a value for a field that the user cannot fill in. */
export function isRequired({ required, disabled, readOnly, type }: Field): boolean {
  return required && !disabled && !readOnly && type !== 'hidden';
}

export function isMissing(value: unknown, { uncheckedValue }: Field): boolean {
  return value === uncheckedValue || (Array.isArray(value) ? value.every(isEmpty) : isEmpty(value));
}

const countValues = (count: number): string => `${count} ${count === 1 ? 'value' : 'values'}`;

/** HTML writes several email addresses as one text, with commas between them. */
function splitAddresses(members: readonly unknown[], { type, multiple }: Field): readonly unknown[] {
  if (type !== 'email' || !multiple) return members;
  // An empty address stays a space, so that a stray comma is refused.
  const split = (text: string): string[] => text.split(',').map((address) => address.trim() || ' ');
  return members.flatMap((member) => (typeof member === 'string' && member !== '' ? split(member) : member));
}

/** The type of each value: Siren's `array[number]` is a list of `number`. */
export function memberType({ type }: Field): string {
  return type.startsWith('array[') ? type.slice('array['.length, -1) : type;
}

function buildSchema(field: Field, { matchRisky, isMultipart }: RuleContext): ValueSchema {
  const type = memberType(field);
  // These judge a value as it is spelled, whatever its type.
  const spellingRules = [...lengthRules(field), ...patternRules(field, matchRisky)].map(onScalars);
  const commonRules = [...spellingRules, ...choiceRules(field)];

  const dateType = DATE_TYPES.get(type);
  const shape = dateType ? dateRule(field, dateType) : SHAPE_RULES.get(type);
  if (shape) return withRules(z.string(shape.complain('') || undefined), { type: 'string' }, [shape, ...commonRules]);

  if (type === 'number' || type === 'integer') {
    const rules = type === 'integer' ? [WHOLE_NUMBER, ...numberRules(field)] : numberRules(field);
    const number = withRules(z.number('must be a number'), { type: 'number' }, rules);
    const spelled = withRules(z.unknown(), number.keywords, commonRules);
    return { zod: z.pipe(spelled.zod, z.pipe(z.transform(asNumber), number.zod)), keywords: spelled.keywords };
  }
  if (isCheckbox(field) || type === 'boolean') {
    const state = z.transform((value) => isTicked(value, field));
    return { zod: z.pipe(state, z.boolean('must be true or false')), keywords: { type: 'boolean' } };
  }
  if (type === 'file' && isMultipart) return withRules(z.unknown(), { type: 'string' }, [FILE]);

  const rules = [...numberRules(field).map(onNumbers), ...commonRules];
  if (type === 'range') return withRules(z.unknown(), { type: 'number' }, [NUMBER_OR_TEXT, ...rules]);
  // A field with no type reads as `text` whatever it takes, so each rule applies only to the values that it fits.
  return withRules(z.unknown(), {}, rules);
}

const FILE: Rule<unknown> = {
  keywords: { contentMediaType: 'application/octet-stream' },
  complain: (value) => !isFile(value) && 'must be a file (a Blob, bytes or a stream), not text or data',
};

// Spring publishes a text's length as a `range`, so text in a range is not judged as a number.
const NUMBER_OR_TEXT: Rule<unknown> = {
  complain: (value) => typeof value !== 'string' && typeof asNumber(value) !== 'number' && 'must be a number',
};

const WHOLE_NUMBER: Rule<number> = {
  keywords: { type: 'integer' },
  complain: (number) => !Number.isInteger(number) && 'must be a whole number',
};

function withRules<Value>(
  type: z.ZodMiniType<Value>,
  typeKeywords: JsonSchema,
  rules: readonly Rule<Value>[],
): ValueSchema {
  const zod = type.check(({ value: input, issues }) => {
    for (const rule of rules) {
      const message = rule.complain(input);
      if (message) issues.push({ code: 'custom', message, input, continue: true });
    }
  });
  const keywords = Object.assign({}, typeKeywords, ...rules.map((rule) => rule.keywords));
  return { zod, keywords: withoutUndefined(keywords) };
}

function onScalars({ keywords, complain }: Rule<string>): Rule<unknown> {
  const isScalar = (value: unknown): boolean => typeof value !== 'object' || value instanceof ExactNumber;
  return { keywords, complain: (value) => isScalar(value) && complain(String(value)) };
}

function onNumbers({ keywords, complain }: Rule<number>): Rule<unknown> {
  return {
    keywords,
    complain(value) {
      const number = typeof value === 'string' ? value : asNumber(value);
      return typeof number === 'number' && complain(number);
    },
  };
}
