import { isNeeded } from '../map/graph.js';
import type { MappedAction, MappedField, MappedProperty } from '../map/model.js';
import { isPattern } from '../map/names.js';
import { block, controlKey, key } from './names.js';

const BY_INPUT_TYPE: [RegExp, string[]][] = [
  [/^(?:number|integer)$/, ['number', 'bigint']],
  // Spring publishes the length of a text as a range.
  [/^range$/, ['number', 'string']],
  [/^(?:checkbox|boolean)$/, ['boolean']],
  [/^file$/, ['Blob']],
  [/^url$/, ['string', 'URL']],
  [/^(?:date|datetime|datetime-local|time|month)$/, ['string', 'Date']],
  [/^(?:text|string|search|tel|password|textarea|email|color|week|select|radio)$/, ['string']],
];
const BY_JSON_TYPE = {
  number: 'number',
  bigint: 'bigint',
  boolean: 'boolean',
  array: 'readonly unknown[]',
  object: 'object',
};

function valueType(field: MappedField, data: MappedProperty[]): string {
  const input = /^array\[(.*)\]$/.exec(field.type)?.[1] ?? field.type;
  const known = field.choices ? ['string', 'number', 'boolean'] : BY_INPUT_TYPE.find(([form]) => form.test(input))?.[1];
  if (!known) return 'unknown';
  // A field with no type reads as text, whatever it takes. The property of the same name knows better.
  const seen =
    field.type === 'text' ? data.filter(({ name }) => name === field.name).flatMap(({ types }) => types) : [];
  const wider = Object.entries(BY_JSON_TYPE).flatMap(([json, type]) => (seen.some((one) => one === json) ? type : []));
  const one = [...new Set([...known, ...wider])].join(' | ');
  const mayBeList = field.multiple || (field.choices && input !== 'radio');
  return mayBeList ? `${one} | ReadonlyArray<${one}>` : one;
}

/** What `submit` takes. Hidden fields are the server's business. `data` is that of the resources it may be about. */
export function valuesType({ fields, variables = [] }: MappedAction, data: MappedProperty[]): string {
  const inputs = fields
    .filter(({ type }) => type !== 'hidden')
    .map((field) => {
      const type = valueType(field, data);
      if (isNeeded(field) && !field.sometimes) return `${key(field.name)}: ${type}`;
      // TypeScript would check an absent `toString` against the one that every object inherits.
      const isOpen = type === 'unknown' || field.name in Object.prototype || isPattern(field.name);
      return `${controlKey(field.name, '?')}: ${isOpen ? 'unknown' : `${type}${field.required ? '' : ' | null'} | undefined`}`;
    });
  const params = variables
    .filter((name) => !fields.some((field) => field.name === name))
    .map((name) => `${key(name)}?: unknown`);
  return inputs.length + params.length > 0 ? block([...inputs, ...params], ';') : 'Record<string, never>';
}
