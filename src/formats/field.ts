import type { Field } from '../model/controls.js';
import type { Warn } from '../model/warning.js';
import { append, asList, copy, isRecord, type Values, withoutUndefined } from '../support/values.js';
import { toChoices } from './choice.js';
import { toFlag, toNames, toNumber, toText } from './coerce.js';

// Siren and HAL-FORMS both borrow from HTML inputs, and servers mix their spellings, so one reader serves both.

/** What the reading of a field depends on in the form around it. */
export interface FormTraits {
  name: string;
  /** The values travel in one of HTML's encodings, which have only text and files. */
  hasHtmlEncoding: boolean;
  /** A `value` that is a list of `{ value }` objects offers choices, as in Siren. In HAL-FORMS it is just data. */
  hasValueLists: boolean;
}

/** The members of a list, or of an object keyed by name. */
export function namedMembers(written: unknown): readonly unknown[] {
  if (!isRecord(written) || typeof written.name === 'string') return asList(written);
  return Object.entries(written).map(([name, member]) => (isRecord(member) ? { name, ...member } : member));
}

export function readFields(written: unknown, form: FormTraits, warn: Warn): Field[] {
  const byName = new Map<string, Values[]>();
  for (const input of namedMembers(written)) {
    const name = isRecord(input) ? toText(input.name) : undefined;
    if (name !== undefined) append(byName, name, input as Values);
    else warn('BROKEN_CONTROL', `A field of the action "${form.name}" has no name and was skipped.`);
  }
  return [...byName].map(([name, inputs]) => readField(name, inputs, form));
}

const typeOf = (input: Values): string => toText(input.type)?.toLowerCase() ?? 'text';
const isEnabled = (member: unknown): boolean => !(isRecord(member) && toFlag(member.disabled));
const isSelected = (member: unknown): boolean => isRecord(member) && toFlag(member.selected ?? member.checked);

/** One field for all the inputs that share a name. */
function readField(name: string, all: Values[], form: FormTraits): Field {
  const disabled = !all.some(isEnabled);
  const inputs = disabled ? all : all.filter(isEnabled);
  // Rails and ASP.NET pair a control with a hidden input, whose value counts when nothing is chosen.
  const input = inputs.find((one) => typeOf(one) !== 'hidden') ?? (inputs[0] as Values);
  const type = typeOf(input);
  const field: Field = {
    name,
    type,
    required: all.some(({ required }) => toFlag(required)),
    readOnly: toFlag(input.readOnly ?? input.readonly),
    disabled: disabled || undefined,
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
  const isOneSelect = type === 'select' && inputs.filter((one) => typeOf(one) === type).length === 1;
  if (all.length > 1 && !isOneSelect) return Object.assign(field, readGroup(type, inputs, form));
  return Object.assign(field, readChoices(field, input, form) ?? readDefault(field, input, form));
}

/** Inputs that share a name: radios, checkboxes and buttons offer choices, and others add up to a list. */
function readGroup(type: string, inputs: Values[], form: FormTraits): Partial<Field> {
  const alike = inputs.filter((input) => typeOf(input) === type);
  const hidden = inputs.find((input) => typeOf(input) === 'hidden');
  if (type === 'checkbox' && alike.length === 1 && hidden) {
    const box = readCheckbox({ checked: false, ...alike[0] }, form);
    const uncheckedValue = copy(hidden.value ?? '');
    return { checkedValue: box.checkedValue ?? true, uncheckedValue, value: box.value ?? uncheckedValue };
  }
  if (type === 'checkbox') return { title: undefined, ...offerMany(alike.map(withButtonValue)) };
  if (type === 'radio' || type === 'submit') {
    const field = offerOne(alike.map(withButtonValue));
    // As in HTML, ticking a radio button unticks the ones before it.
    return { title: undefined, ...field, multiple: undefined, value: asList(field.value).at(-1) };
  }
  const values = inputs.flatMap(({ value }) => asList(copy(value)));
  return { multiple: true, value: values.length > 0 ? values : undefined };
}

/** A radio button or a checkbox with no value sends `on` (HTML §4.10.21.4). */
function withButtonValue(button: unknown): unknown {
  return isRecord(button) ? { ...button, value: button.value ?? 'on' } : button;
}

/** What a field with no choices sends when it is left alone, where that is not simply its `value`. */
function readDefault({ name, type, value }: Field, input: Values, form: FormTraits): Partial<Field> | undefined {
  if (type === 'checkbox' && !Array.isArray(value)) return readCheckbox(input, form);
  if (type === 'radio' && typeof value !== 'boolean') return { value: isSelected(input) ? (value ?? 'on') : undefined };
  if (type === 'hidden' && name.toLowerCase() === '_charset_' && form.hasHtmlEncoding) return { value: 'UTF-8' };
  const sendsNothing = /^(?:image|reset|button)$/.test(type) || (type === 'file' && form.hasHtmlEncoding);
  return sendsNothing || input.checked === false ? { value: undefined } : undefined;
}

function readCheckbox(input: Values, { hasHtmlEncoding }: FormTraits): Partial<Field> {
  const written = input.checkedValue ?? input.value ?? undefined;
  const checked = input.checked ?? (input.checkedValue === undefined ? undefined : input.value !== undefined);
  // A value that is itself true or false is the box's state. HAL-FORMS has only text to say so.
  if (checked === undefined && /^(?:true|false)$/.test(String(written))) return { value: written };
  if (typeof written === 'boolean' || (written === undefined && !hasHtmlEncoding)) {
    return { value: toFlag(checked) || undefined };
  }
  const checkedValue = copy(written ?? 'on');
  return { checkedValue, value: toFlag(checked) ? checkedValue : undefined };
}

function readChoices({ type, multiple, required }: Field, input: Values, form: FormTraits): Partial<Field> | undefined {
  const { options, group, value } = input;
  if (isRecord(options)) return readOptions(options, input);
  const offer = type === 'checkbox' || multiple ? offerMany : offerOne;
  const list = options ?? input.choices ?? (Array.isArray(group) ? group.map(withButtonValue) : undefined);
  if (Array.isArray(list)) {
    const hasPlaceholder = type === 'select' && required && !multiple && isPlaceholder(list);
    const field = offer(hasPlaceholder ? list.slice(1) : list);
    return { ...field, value: field.value ?? copy(value ?? undefined) };
  }
  if (!Array.isArray(value) || value.length === 0 || !value.every(hasValue)) return undefined;
  const isChoiceType = /^(?:select|radio|checkbox)$/.test(type);
  return isChoiceType || (form.hasValueLists && value.every(isValueObject)) ? offer(value) : undefined;
}

/** The first option of a required `select` only asks for a choice, if it alone has no value. */
function isPlaceholder([first, ...others]: unknown[]): boolean {
  return isRecord(first) && (first.value === '' || (!hasValue(first) && others.length > 0 && others.every(hasValue)));
}

function hasValue(member: unknown): member is Values {
  return isRecord(member) && Object.hasOwn(member, 'value');
}

/** Whether a member has nothing but what a choice has. `{ type: 'home', value: '555' }` is data. */
function isValueObject(member: Values): boolean {
  const isChoiceKey = (key: string): boolean => /^(?:value|title|prompt|label|text|class|disabled)$/.test(key);
  return 'selected' in member || 'checked' in member || Object.keys(member).every(isChoiceKey);
}

function offerMany(members: readonly unknown[]): Partial<Field> {
  const enabled = members.filter(isEnabled);
  const selected = toChoices(enabled.filter(isSelected)).map(({ value }) => value);
  const field = { choices: toChoices(enabled), multiple: true, value: selected.length > 0 ? selected : undefined };
  return enabled.length === 0 && members.length > 0 ? { ...field, disabled: true } : field;
}

/** A server that selects several members takes a list, whatever the field's type says. */
function offerOne(members: readonly unknown[]): Partial<Field> {
  const field = offerMany(members);
  const selected = asList(field.value);
  return selected.length > 1 ? field : { ...field, multiple: undefined, value: selected[0] };
}

/** The `options` object of HAL-FORMS. */
function readOptions(options: Values, input: Values): Partial<Field> {
  const maxItems = toNumber(options.maxItems);
  const selected = asList(copy(options.selectedValues));
  const preset = maxItems === 1 ? selected[0] : selected;
  const names = { valueField: toText(options.valueField), titleField: toText(options.promptField) };
  const link = isRecord(options.link) ? options.link : { href: options.link };
  const href = toText(link.href);
  const inline = toChoices(asList(options.inline), names);
  return {
    minItems: toNumber(options.minItems),
    maxItems,
    multiple: maxItems === undefined ? undefined : maxItems > 1,
    value: selected.length > 0 ? preset : copy(input.value ?? undefined),
    choices: inline.length > 0 ? inline : undefined,
    choicesLink: href === undefined ? undefined : withoutUndefined({ href, type: toText(link.type), ...names }),
  };
}
