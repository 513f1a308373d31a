import type { Choice, ChoicesLink, Field } from '../model/controls.js';
import type { Warn } from '../model/warning.js';
import { append, asList, copy, isRecord, type Values, valueAt, withoutUndefined } from '../support/values.js';
import { toFlag, toNames, toNumber, toText } from './coerce.js';

// Siren and HAL-FORMS both borrow from HTML inputs, and servers mix their spellings, so one reader serves both.

/** The members of a list, or of an object keyed by name. */
export function namedMembers(written: unknown): readonly unknown[] {
  if (!isRecord(written) || typeof written.name === 'string') return asList(written);
  return Object.entries(written).map(([name, member]) => (isRecord(member) ? { name, ...member } : member));
}

export function readFields(written: unknown, formName: string, warn: Warn): Field[] {
  const byName = new Map<string, Values[]>();
  for (const input of namedMembers(written)) {
    const name = isRecord(input) ? toText(input.name) : undefined;
    if (name !== undefined) append(byName, name, input as Values);
    else warn('BROKEN_CONTROL', `A field of the action "${formName}" has no name and was skipped.`);
  }
  return [...byName].map(([name, inputs]) => readField(name, inputs));
}

function readField(name: string, inputs: Values[]): Field {
  const input = inputs[0] as Values;
  const type = toText(input.type)?.toLowerCase() ?? 'text';
  const field: Field = {
    name,
    type,
    required: inputs.some(({ required }) => toFlag(required)),
    readOnly: toFlag(input.readOnly ?? input.readonly),
    classes: toNames(input.class ?? input.classes),
    title: toText(input.prompt) ?? toText(input.title),
    value: copy(input.value ?? undefined),
    templated: toFlag(input.templated) || undefined,
    placeholder: toText(input.placeholder),
    pattern: toText(input.regex) ?? toText(input.pattern),
    min: toNumber(input.min) ?? toText(input.min),
    max: toNumber(input.max) ?? toText(input.max),
    step: toNumber(input.step),
    minLength: toNumber(input.minLength ?? input.minlength),
    maxLength: toNumber(input.maxLength ?? input.maxlength),
    cols: toNumber(input.cols),
    rows: toNumber(input.rows),
    multiple: toFlag(input.multiple) || type.startsWith('array') || undefined,
  };
  return Object.assign(field, inputs.length > 1 ? readGroup(type, inputs) : readChoices(type, input));
}

/** Inputs that share a name: radios and checkboxes offer choices, and others add up to a list. */
function readGroup(type: string, inputs: Values[]): Partial<Field> {
  if (type === 'radio' || type === 'checkbox') return { title: undefined, ...offered(inputs, type === 'checkbox') };
  const values = inputs.flatMap(({ value }) => asList(copy(value)));
  return { multiple: true, value: values.length > 0 ? values : undefined };
}

function readChoices(type: string, input: Values): Partial<Field> | undefined {
  const { options, value } = input;
  if (isRecord(options)) return readOptions(options, input);
  const isMultiple = type === 'checkbox' || type.startsWith('array') || toFlag(input.multiple);
  const list = options ?? input.choices ?? input.group;
  if (Array.isArray(list)) {
    const field = offered(list, isMultiple);
    return { ...field, value: field.value ?? copy(value ?? undefined) };
  }
  if (Array.isArray(value) && value.length > 0 && value.every(isValueObject)) return offered(value, isMultiple);
  // As in HTML, a box that is said to be unticked sends nothing.
  return input.checked === false ? { value: undefined } : undefined;
}

function isValueObject(member: unknown): boolean {
  return isRecord(member) && Object.hasOwn(member, 'value');
}

function offered(members: readonly unknown[], isMultiple: boolean): Partial<Field> {
  const selected = members.filter((member) => isRecord(member) && toFlag(member.selected ?? member.checked));
  const defaults = toChoices(selected).map(({ value }) => value);
  const multiple = isMultiple || defaults.length > 1 || undefined;
  return { choices: toChoices(members), multiple, value: multiple && defaults.length > 0 ? defaults : defaults[0] };
}

function readOptions(options: Values, input: Values): Partial<Field> {
  const maxItems = toNumber(options.maxItems);
  const selected = asList(copy(options.selectedValues));
  const names = { valueField: toText(options.valueField), titleField: toText(options.promptField) };
  const link = isRecord(options.link) ? options.link : { href: options.link };
  const href = toText(link.href);
  const inline = asList(options.inline);
  return {
    minItems: toNumber(options.minItems),
    maxItems,
    multiple: maxItems === undefined ? undefined : maxItems > 1,
    value: selected.length === 0 ? copy(input.value ?? undefined) : maxItems === 1 ? selected[0] : selected,
    choices: inline.length > 0 ? toChoices(inline, names) : undefined,
    choicesLink: href === undefined ? undefined : withoutUndefined({ href, type: toText(link.type), ...names }),
  };
}

export function toChoices(members: readonly unknown[], names: Omit<ChoicesLink, 'href'> = {}): Choice[] {
  // Servers name a nested property with dots or as a JSON pointer.
  const at = (member: Values, path: string | undefined): unknown =>
    path === undefined ? undefined : valueAt(member, path.startsWith('/') ? path.slice(1).replaceAll('/', '.') : path);
  return members.flatMap((member) => {
    if (!isRecord(member)) return member === null ? [] : [{ value: copy(member) }];
    const title = toText(at(member, names.titleField) ?? member.prompt ?? member.title);
    const value = at(member, names.valueField) ?? member.value ?? at(member, '_links.self.href') ?? title;
    return value === undefined ? [] : [withoutUndefined({ value: copy(value), title })];
  });
}
