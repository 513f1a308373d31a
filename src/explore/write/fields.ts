import { type Action, type Choice, ExactNumber, type Field, type Resource } from '../../index.js';
import { requiredVariables } from '../../support/href.js';
import { essenceOf, isJsonType } from '../../support/http-syntax.js';
import { parseExact, stringifyJson } from '../../support/json.js';
import { looksSecret } from '../../support/secrets.js';
import { parseTemplate, variablesOf } from '../../support/uri-template.js';
import { before } from '../../support/url.js';
import { asList, isEmpty, type Values, valueAt } from '../../support/values.js';
import { exactData } from '../exact.js';

/** The variables of a URI template, as fields to ask for. */
export function variableFields(href: string): Field[] {
  const names = variablesOf(href);
  const required = names.length > 0 ? requiredVariables(parseTemplate(href) ?? []) : [];
  return names.map((name) => ({ name, type: 'text', required: required.includes(name), readOnly: false, classes: [] }));
}

/** The fields that an action sends, and the variables of its target that no field fills. */
export function fieldsOf({ fields, href }: Action): Field[] {
  return [
    ...variableFields(href).filter(({ name }) => !fields.some((field) => field.name === name)),
    ...fields.filter(({ disabled }) => !disabled),
  ];
}

/** Servers often leave a password's type out, so the name counts too. */
export const isSecretField = ({ type, name, choices }: Field): boolean =>
  type === 'password' || (looksSecret(name) && !choices && type !== 'checkbox');

export const spellValue = (value: unknown): string =>
  typeof value === 'object' ? stringifyJson(value) : String(value);

export function findChoice(choices: readonly Choice[], text: string): Choice | undefined {
  const titled = choices.filter(({ title }) => title?.toLowerCase() === text.toLowerCase());
  return choices.find(({ value }) => spellValue(value) === text) ?? (titled.length === 1 ? titled[0] : undefined);
}

const JSON_NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[+-]?\d+)?$/i;
const NUMBER_TYPE = /^(?:array\[)?(?:number|integer|range)\]?$/;

export const isUntyped = ({ type }: Field): boolean => type === 'text' || type === 'hidden' || type === 'any';

/** Typed text as the kind of value that its field takes. `mediaType` is that of the body which will carry it. */
export function fromText(text: string, field: Field | undefined, mediaType: string | undefined): unknown {
  if (!field) return text;
  const choice = findChoice(field.choices ?? [], text);
  if (choice) return choice.value;
  // A field with no type of its own takes the kind of value that it holds now.
  const example = isUntyped(field) ? asList(field.value)[0] : undefined;
  if (field.type === 'checkbox' || field.type === 'boolean' || typeof example === 'boolean')
    return toBoolean(text) ?? text;
  const digits = NUMBER_TYPE.test(field.type) ? toJsonDigits(text) : isNumeric(example) ? text : '';
  if (!JSON_NUMBER.test(digits)) return text;
  // Only JSON tells a number from text, so elsewhere `007` stays as it was typed.
  return digits === text || isJsonType(essenceOf(mediaType)) ? parseExact(digits) : text;
}

export const isNumeric = (value: unknown): boolean =>
  typeof value === 'number' || typeof value === 'bigint' || value instanceof ExactNumber;

/** HTML allows `.5` and `007` in a number field, and JSON allows neither. */
const toJsonDigits = (text: string): string =>
  text.replace(/^(-?)0+(?=\d)/, '$1').replace(/^(-?)(?=\.)/, (sign) => `${sign}0`);

function toBoolean(text: string): boolean | undefined {
  if (/^(?:true|y|yes)$/i.test(text)) return true;
  return /^(?:false|n|no)$/i.test(text) ? false : undefined;
}

/** Whether an action changes the resource that carries it, by PUT or PATCH. */
export function editsResource({ method, href }: Action, { self, url, isEmbedded }: Resource): boolean {
  const path = before('{', href);
  return (method === 'PUT' || method === 'PATCH') && (path === self || (!isEmbedded && path === url));
}

/** The values that a form would wipe if they were left out: a PUT replaces the whole resource. */
export function valuesAtRisk(action: Action, resource: Resource): Values {
  if (action.method !== 'PUT' || !editsResource(action, resource)) return {};
  const data = exactData(resource);
  const fields = action.fields.filter((field) => isEmpty(field.value) && !isSecretField(field));
  const entries = fields.map(({ name }) => [name, valueAt(data, name)]);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined && value !== null));
}

/** Whether a write can be made to fail when someone else has changed the resource since it was read. */
export const hasValidator = ({ headers }: Resource): boolean =>
  headers.get('etag')?.startsWith('"') === true || headers.has('last-modified');

/** Whether a form that a person fills should be conditional. That takes minutes, in which someone else may write. */
export const needsIfMatch = (action: Action, resource: Resource): boolean =>
  editsResource(action, resource) && hasValidator(resource);

/** Whether a form takes any values, as the server has not said which fields it has. */
export const listsNoFields = (action: Action): boolean =>
  action.fields.length === 0 && action.method !== 'DELETE' && action.jsonSchema().additionalProperties === true;

/** What a field accepts, in words. */
export function rulesOf(field: Field): string[] {
  const { type, title, multiple, min, max, minLength, maxLength, pattern, placeholder } = field;
  const range = (least: unknown, most: unknown, unit = ''): string | false =>
    (least !== undefined && most !== undefined && `${least} to ${most}${unit}`) ||
    (least !== undefined && `at least ${least}${unit}`) ||
    (most !== undefined && `at most ${most}${unit}`);
  const rules = [
    type !== 'text' && type !== 'any' && !type.startsWith('array') && type,
    multiple && 'a list',
    range(min, max),
    range(minLength, maxLength, ' characters'),
    pattern && `matching ${pattern}`,
    placeholder && placeholder !== title && `such as ${placeholder}`,
  ];
  return rules.filter((rule): rule is string => typeof rule === 'string' && rule !== '');
}

/** Whether a field offers choices without saying if it takes one or several. */
export const hasOpenCount = ({ choicesLink, multiple, maxItems }: Field): boolean =>
  choicesLink !== undefined && multiple === undefined && maxItems === undefined;
