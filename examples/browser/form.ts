// Shows an action with text, list and choice fields as an HTML form. It knows nothing of polls.
import { type Action, type Field, HttpError } from 'relway';
import { element } from './element.js';

type Values = Record<string, unknown>;

function renderInput(field: Field): HTMLElement {
  const { name, required, type, choices } = field;
  if (choices) {
    const options = choices.map(({ value, title }) => new Option(title ?? String(value), String(value)));
    return element('select', { name, required, multiple: field.multiple ?? false }, new Option(), ...options);
  }
  if (field.multiple) return element('textarea', { name, required, rows: 3, placeholder: 'One on each line' });
  return element('input', { name, required, type, defaultValue: String(field.value ?? '') });
}

function readValues(fields: Field[], data: FormData): Values {
  const entries = fields.flatMap(({ name, multiple }) => {
    const lines = data.getAll(name).flatMap((text) => String(text).split(/\r?\n/));
    const given = lines.filter((line) => line.trim());
    return given.length ? [[name, multiple ? given : given[0]]] : [];
  });
  return Object.fromEntries(entries);
}

export function renderForm(action: Action, submit: (values: Values) => Promise<void>): HTMLFormElement {
  // relway sends the hidden fields back by itself.
  const fields = action.fields.filter(({ type }) => type !== 'hidden');
  const labels = fields.map((field) => element('label', {}, field.title ?? field.name, renderInput(field)));
  const button = element('button', {}, action.title ?? action.name);
  const failure = element('p', { role: 'alert' });
  const form = element('form', {}, ...labels, button, failure);

  form.addEventListener('submit', async (event) => {
    event.preventDefault();
    button.disabled = true;
    failure.textContent = '';
    try {
      await submit(readValues(fields, new FormData(form)));
      form.reset();
    } catch (error) {
      failure.textContent = (error instanceof HttpError && error.problem?.detail) || (error as Error).message;
    } finally {
      button.disabled = false;
    }
  });
  return form;
}
