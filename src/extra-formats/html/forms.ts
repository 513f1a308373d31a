import type { FormatAction, FormatField } from '../../formats/custom.js';
import { append, withoutUndefined } from '../../support/values.js';
import { type Control, type Element, type Page, shownText } from './page.js';

/** Each further button repeats its form's fields, so a form with a button in every row would grow quadratically. */
const MAX_BUTTONS = 32;
const ENCODINGS = ['application/x-www-form-urlencoded', 'multipart/form-data', 'text/plain'];

export interface PageForms {
  actions: FormatAction[];
  skipped: string[];
}

/**
 * An action for each form, as its first submit button sends it, and one for each other button that sends something else.
 * `targetOf` resolves the `action` attribute.
 */
export function formsOf(page: Page, targetOf: (action: string, method: string) => string): PageForms {
  const controlsOf = byForm(page);
  const labels = new Map(page.labels.map((label) => [label.attributes.get('for'), label]));
  const found: PageForms = { actions: [], skipped: [] };
  const counts = new Map<string, number>();
  const unique = (name: string): string => {
    const count = (counts.get(name) ?? 0) + 1;
    counts.set(name, count);
    return count === 1 ? name : `${name}-${count}`;
  };

  for (const form of page.forms) {
    const controls = controlsOf.get(form) ?? [];
    const fields = controls.flatMap((control) => fieldOf(control, labels));
    const [first, ...others] = controls.filter((control) => isSubmit(control) && !control.isDisabled);
    const distinct = others.filter(({ attributes }) =>
      ['name', 'formaction', 'formmethod'].some((key) => attributes.has(key)),
    );
    const name = unique(nameOf(form, controls));
    if (distinct.length > MAX_BUTTONS)
      found.skipped.push(`The form "${name}" has more than ${MAX_BUTTONS} buttons, and the rest were skipped.`);

    for (const button of [first, ...distinct.slice(0, MAX_BUTTONS)]) {
      const setting = (key: string): string | undefined =>
        button?.attributes.get(`form${key}`) ?? form.attributes.get(key);
      const written = setting('method')?.toLowerCase();
      if (written === 'dialog') continue;
      const method = written === 'post' ? 'POST' : 'GET';
      const type = ENCODINGS.find((known) => known === setting('enctype')?.toLowerCase()) ?? (ENCODINGS[0] as string);
      const title = button && (shownText(button) ?? button.attributes.get('value'));
      found.actions.push({
        name: button && button !== first ? unique(`${name}:${buttonName(button, first)}`) : name,
        method,
        href: targetOf(setting('action')?.trim() ?? '', method),
        fields: [...fields, ...pressed(button)],
        ...(method === 'POST' && { type }),
        ...(title && { title }),
      });
    }
  }
  return found;
}

/** A control belongs to the form that its `form` attribute names, or else to the one around it. */
function byForm({ forms, controls }: Page): Map<Element, Control[]> {
  const byId = new Map([...forms].reverse().map((form) => [form.attributes.get('id'), form]));
  const owned = new Map<Element, Control[]>();
  for (const control of controls) {
    const id = control.attributes.get('form');
    const form = id === undefined ? control.form : byId.get(id);
    if (form) append(owned, form, control);
  }
  return owned;
}

/**
 * A form's `name` or `id`, or else the last word of its target's path. Rails and Laravel edit and delete at one target,
 * so the method in their hidden `_method` field is added.
 */
function nameOf({ attributes }: Element, controls: Control[]): string {
  const path = (attributes.get('action') ?? '').split(/[?#;]/)[0] ?? '';
  const word = path
    .split('/')
    .reverse()
    .find((segment) => /^[a-z][\w-]*(?:\.\w+)?$/i.test(segment));
  const stem = word?.replace(/\.\w+$/, '') || 'form';
  const method = controls.find((control) => control.attributes.get('name') === '_method')?.attributes.get('value');
  return attributes.get('name') || attributes.get('id') || (method ? `${stem}:${method.toLowerCase()}` : stem);
}

function buttonName(button: Control, first: Control | undefined): string {
  const name = button.attributes.get('name');
  const ownName = name === first?.attributes.get('name') ? undefined : name;
  return ownName || button.attributes.get('value') || shownText(button) || 'submit';
}

function typeOf({ tag, attributes }: Control): string {
  if (tag === 'select' || tag === 'textarea') return tag;
  return attributes.get('type')?.toLowerCase() || (tag === 'button' ? 'submit' : 'text');
}

function isSubmit(control: Control): boolean {
  return typeOf(control) === 'submit' || typeOf(control) === 'image';
}

/** What the button that was pressed adds. An image button gives the point that was clicked. */
function pressed(button: Control | undefined): FormatField[] {
  const name = button?.attributes.get('name');
  if (!button || !name) return [];
  if (typeOf(button) === 'image')
    return ['x', 'y'].map((axis) => ({ name: `${name}.${axis}`, type: 'hidden', value: '0' }));
  return [{ name, type: 'hidden', value: button.attributes.get('value') ?? '' }];
}

function fieldOf(control: Control, labels: Map<string | undefined, Element>): FormatField[] {
  const { attributes } = control;
  const name = attributes.get('name');
  const type = typeOf(control);
  if (!name || control.tag === 'button' || ['submit', 'image', 'reset', 'button'].includes(type)) return [];

  const number = (key: string): number | undefined => {
    const value = Number.parseFloat(attributes.get(key) ?? '');
    return Number.isFinite(value) ? value : undefined;
  };
  const id = attributes.get('id');
  const field = withoutUndefined({
    name,
    type,
    title: shownText((id === undefined ? undefined : labels.get(id)) ?? control.label) ?? attributes.get('aria-label'),
    required: attributes.has('required') && type !== 'hidden',
    readOnly: attributes.has('readonly'),
    disabled: control.isDisabled,
    multiple: attributes.has('multiple') && (type === 'select' || type === 'file'),
    placeholder: attributes.get('placeholder'),
    pattern: attributes.get('pattern'),
    min: attributes.get('min'),
    max: attributes.get('max'),
    // A number input with no `step` takes whole numbers only.
    step: attributes.has('step') || type !== 'number' ? number('step') : 1,
    minLength: number('minlength'),
    maxLength: number('maxlength'),
    ...stateOf(control, type),
  });
  return [field as FormatField];
}

/** What a control holds before the user touches it. A browser sends an empty text field too. */
function stateOf(control: Control, type: string): Partial<FormatField> {
  const { attributes, text } = control;
  if (type === 'select') return { options: optionsOf(control) };
  if (type === 'textarea') return { value: text.replace(/^\r?\n/, '') };
  if (type === 'checkbox' || type === 'radio')
    return { value: attributes.get('value') ?? 'on', checked: attributes.has('checked') };
  return type === 'file' ? {} : { value: attributes.get('value') ?? '' };
}

/** A drop-down list always has one selection: the last option that says so, or else its first. */
function optionsOf({ attributes, options }: Control): NonNullable<FormatField['options']> {
  const marked = options.filter((option) => option.attributes.has('selected'));
  const isDropDown = !(Number(attributes.get('size')) > 1);
  const single = marked.at(-1) ?? (isDropDown ? options.find(({ isDisabled }) => !isDisabled) : undefined);
  return options.map((option) => {
    const shown = shownText(option) ?? '';
    return {
      value: option.attributes.get('value') ?? shown,
      title: option.attributes.get('label') ?? shown,
      selected: attributes.has('multiple') ? option.attributes.has('selected') : option === single,
      disabled: option.isDisabled,
    };
  });
}
