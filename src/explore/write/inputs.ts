import type { Action, CallOptions, Choice, Field, Resource } from '../../index.js';
import { isEmpty, own, valueAt } from '../../support/values.js';
import { editsResource, hasOpenCount, isUntyped, valuesAtRisk } from './fields.js';

/** What typed values are meant for: the fields of a form, or the members of a resource that is being updated. */
export interface Inputs {
  /** The media type of the body that will carry the values. */
  mediaType: string | undefined;
  /** The field of that name. A member of a nested value has a dotted name. */
  field(name: string): Field | undefined;
  /** The field that a dotted name lies inside of, such as `address` for `address.city`, with what it holds now. */
  parentOf(name: string): { name: string; value: unknown } | undefined;
  /** Whether the value that would be replaced is a list. */
  holdsList(name: string): boolean;
  /** A field's choices. Those behind a link are read once. */
  choices(field: Field): Promise<readonly Choice[]>;
}

/** A field for a value that no form describes. What it holds now tells a number or a boolean from text. */
const fieldLike = (name: string, value: unknown): Field => ({
  name,
  type: 'text',
  required: false,
  readOnly: false,
  classes: [],
  value,
});

/** Servers often leave a field's type out, and then the resource's own value is the best guide to it. */
function withExample(field: Field, example: unknown): Field {
  return isUntyped(field) && isEmpty(field.value) && example !== undefined ? { ...field, value: example } : field;
}

function choicesOf(action: Action | undefined, call: CallOptions | undefined): Inputs['choices'] {
  const loaded = new Map<string, Promise<Choice[]>>();
  return async ({ name, choices, choicesLink }) => {
    if (choices || !choicesLink || !action) return choices ?? [];
    const loading = loaded.get(name) ?? action.choices(name, call);
    loaded.set(name, loading);
    return loading;
  };
}

export function inputsOfForm(action: Action, resource: Resource, call?: CallOptions): Inputs {
  const atRisk = valuesAtRisk(action, resource);
  const fieldNamed = (name: string): Field | undefined => action.fields.find((field) => field.name === name);
  const currentValue = (name: string): unknown =>
    editsResource(action, resource) ? valueAt(resource.data, name) : undefined;
  const parentOf: Inputs['parentOf'] = (name) => {
    if (fieldNamed(name)) return undefined;
    const parent = action.fields.find((field) => name.startsWith(`${field.name}.`));
    return parent && { name: parent.name, value: parent.value ?? own(atRisk, parent.name) };
  };
  return {
    mediaType: action.type,
    parentOf,
    holdsList(name) {
      const field = fieldNamed(name);
      // A field of choices need not say how many it takes. Then its default tells.
      return (
        field !== undefined &&
        field.maxItems !== 1 &&
        Array.isArray(currentValue(name) ?? (hasOpenCount(field) && field.value))
      );
    },
    choices: choicesOf(action, call),
    field(name) {
      const parent = parentOf(name);
      if (parent) return fieldLike(name, valueAt(parent.value, name.slice(parent.name.length + 1)));
      const field = fieldNamed(name);
      return field && withExample(field, currentValue(name));
    },
  };
}

/** The form that `update` will use: the named one, else the resource's own PATCH form, else its PUT form. */
export function updateFormOf(resource: Resource, name?: string): Action | undefined {
  if (name !== undefined) return resource.action(name);
  const forms = resource.actions.filter((action) => editsResource(action, resource));
  return forms.find(({ method }) => method === 'PATCH') ?? forms[0];
}

export function inputsOfUpdate(resource: Resource, action: Action | undefined, call?: CallOptions): Inputs {
  return {
    mediaType: action?.type ?? 'application/json',
    // `update` takes dotted names, and keeps the other members itself.
    parentOf: () => undefined,
    holdsList: (name) => Array.isArray(valueAt(resource.data, name)),
    choices: choicesOf(action, call),
    field(name) {
      const example = valueAt(resource.data, name);
      const field = action?.fields.find((one) => one.name === name);
      if (field) return withExample(field, example);
      return name.endsWith('[]') && example === undefined ? undefined : fieldLike(name, example);
    },
  };
}
