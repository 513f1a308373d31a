import { flatten } from '../../explore/columns.js';
import { exactData } from '../../explore/exact.js';
import { editsResource, fieldsOf, hasOpenCount, isNumeric, isSecretField } from '../../explore/write/fields.js';
import { type Inputs, inputsOfForm, inputsOfUpdate } from '../../explore/write/inputs.js';
import type { Action, CallOptions, Field, Resource } from '../../index.js';
import { asList, isPlain, valueAt } from '../../support/values.js';
import type { FormId } from '../protocol.js';

const EDITED_LEVELS = 4;
const LONG_TEXT = 120;
const INPUT_TYPES = new Set(
  'checkbox color date datetime-local email file month number password range search tel textarea time url week'.split(
    ' ',
  ),
);

/** One input of a form on the page. */
export interface Input {
  field: Field;
  /** See `FieldView.control`. */
  control: string;
  isList: boolean;
  /** The value that it starts with: the current one in an edit, else the default. */
  value: unknown;
}

/** A form as the page shows it. Drawing it and reading what was typed both start from this. */
export interface FormModel {
  /** Absent for an edit of a resource that has no form for it. */
  action: Action | undefined;
  isEdit: boolean;
  inputs: Input[];
  /** What typed text is read against. */
  typing: Inputs;
}

/** A PUT to the resource's own URL may also be a command, such as a vote. It is an edit if its fields name the data. */
export function isEditForm(action: Action, resource: Resource): boolean {
  return (
    editsResource(action, resource) && action.fields.some(({ name }) => valueAt(resource.data, name) !== undefined)
  );
}

function controlOf(field: Field, value: unknown): string {
  const type = field.type.replace(/^array\[(.*)\]$/, '$1');
  if (field.choices || field.choicesLink) return 'choice';
  if (isSecretField(field) && type !== 'file') return 'password';
  const members = asList(value);
  if (type === 'object' || type === 'json' || members.some((one) => isPlain(one) || Array.isArray(one))) return 'json';
  if (type === 'integer') return 'number';
  if (type === 'boolean') return 'checkbox';
  // Spring publishes the length of a text as a range, so only a range that holds a number is a slider.
  if (type === 'range' && !(isNumeric(value) && field.min !== undefined && field.max !== undefined))
    return isNumeric(value) ? 'number' : 'text';
  if (INPUT_TYPES.has(type)) return type;
  const [example] = members;
  if (typeof example === 'boolean') return 'checkbox';
  if (isNumeric(example)) return 'number';
  return typeof example === 'string' && (example.length > LONG_TEXT || /[\r\n]/.test(example)) ? 'textarea' : 'text';
}

function inputOf(field: Field, value: unknown): Input {
  const control = controlOf(field, value);
  const holdsList = Array.isArray(value) && field.maxItems !== 1 && (control !== 'choice' || hasOpenCount(field));
  return { field, control, value, isList: control !== 'json' && (field.multiple === true || holdsList) };
}

export function formModel(resource: Resource, form: FormId, call?: CallOptions): FormModel {
  if (form === 'edit') {
    const typing = inputsOfUpdate(resource, undefined, call);
    const members = flatten(exactData(resource), EDITED_LEVELS);
    const inputs = members.map(([name, value]) =>
      inputOf({ name, type: 'text', required: false, readOnly: false, classes: [], value }, value),
    );
    return { action: undefined, isEdit: true, inputs, typing };
  }
  const action = resource.actions[form];
  if (!action) throw new Error('The resource has no such form.');
  const isEdit = isEditForm(action, resource);
  const current = isEdit ? exactData(resource) : undefined;
  const inputs = fieldsOf(action)
    .filter(({ type }) => type !== 'hidden')
    .map((field) => {
      const value = valueAt(current, field.name);
      return inputOf(field, value === undefined && !field.templated ? field.value : value);
    });
  const typing = isEdit ? inputsOfUpdate(resource, action, call) : inputsOfForm(action, resource, call);
  return { action, isEdit, inputs, typing };
}
