import { listsNoFields, rulesOf, spellValue } from '../../explore/write/fields.js';
import { type Choice, RelwayError, type Resource, stringifyJson } from '../../index.js';
import { asList, isEmpty } from '../../support/values.js';
import type { FieldView, FormView } from '../protocol.js';
import type { FormModel, Input } from './form-model.js';

// A browser's input drops a value that it cannot read, such as an instant with an offset. Those are edited as text.
const READABLE: Record<string, RegExp> = {
  color: /^#[\da-f]{6}$/i,
  date: /^\d{4}-\d\d-\d\d$/,
  'datetime-local': /^\d{4}-\d\d-\d\dT\d\d:\d\d(?::\d\d(?:\.\d{1,3})?)?$/,
  month: /^\d{4}-\d\d$/,
  number: /^-?\d*\.?\d+(?:e[+-]?\d+)?$/i,
  time: /^\d\d:\d\d(?::\d\d(?:\.\d{1,3})?)?$/,
  week: /^\d{4}-W\d\d$/,
};

export function textsOf({ field, control, value }: Input): string[] {
  if (control === 'password' || control === 'file' || isEmpty(value)) return [];
  if (control === 'json') return [stringifyJson(value, 2)];
  const texts = asList(value).map(spellValue);
  if (control !== 'checkbox') return texts;
  return texts.map((text) => String(/^(?:true|on|yes|1)$/i.test(text) || text === field.checkedValue));
}

/** A field can be filled without its linked choices, so a failure to read them becomes a hint. */
async function choicesOf(
  { field }: Input,
  { typing }: FormModel,
): Promise<{ choices?: readonly Choice[]; problem?: string }> {
  if (!field.choices && !field.choicesLink) return {};
  try {
    return { choices: await typing.choices(field) };
  } catch (error) {
    if (!(error instanceof RelwayError) || error.code === 'ABORTED') throw error;
    return { problem: `Its choices could not be loaded. ${error.summary}` };
  }
}

async function fieldView(input: Input, model: FormModel): Promise<FieldView> {
  const { field, control, isList, value } = input;
  const texts = textsOf(input);
  const { choices, problem } = await choicesOf(input, model);
  const isShowable = !problem && texts.every((text) => READABLE[control]?.test(text) ?? true);
  // The input itself shows its type, that it is a list, and its placeholder.
  const rules = rulesOf({ ...field, type: 'text', multiple: false, placeholder: undefined });
  const isKept = control === 'password' && !isEmpty(value);
  return {
    name: field.name,
    // An HTML form's labels often end in a colon.
    label: field.title?.replace(/:$/, '') || field.name,
    control: isShowable ? control : 'text',
    isList,
    required: field.required && !isKept,
    // Spring marks needed inputs as read-only, so one without a value stays open.
    readOnly: field.readOnly && texts.length > 0,
    texts,
    choices: choices?.map((choice) => ({
      text: spellValue(choice.value),
      label: choice.title ?? spellValue(choice.value),
    })),
    isOpen: field.choices === undefined && choices !== undefined,
    hint: [field.readOnly && 'read-only', ...rules, problem].filter(Boolean).join(' · '),
    placeholder: isKept ? 'unchanged' : field.placeholder,
    min: field.min?.toString(),
    max: field.max?.toString(),
    step: field.step,
  };
}

export async function formView(model: FormModel, resource: Resource): Promise<FormView> {
  const { action, isEdit, inputs } = model;
  const fields = await Promise.all(inputs.map((input) => fieldView(input, model)));
  return {
    target: action?.href ?? resource.self ?? resource.url,
    isEdit,
    listsNoFields: action !== undefined && listsNoFields(action),
    fields,
  };
}
