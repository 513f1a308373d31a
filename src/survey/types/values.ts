import { groupBy } from '../lists.js';
import { isNeeded } from '../map/graph.js';
import type { MappedAction, MappedField, MappedProperty } from '../map/model.js';
import { isPattern } from '../map/names.js';
import { block, controlKey, key } from './names.js';

/** The types that the generated module declares for its fields. A Resource is sent as its URL. */
export const VALUE_ALIASES = {
  // No one `Resource<K>` accepts resources of every kind, so this picks members that all of them have.
  TextValue: "string | URL | Date | Pick<relway.Resource, 'self' | 'isEmbedded' | 'raw'>",
  NumberValue: `number | bigint | relway.ExactNumber | \`\${number}\``,
  // A web stream is described by its shape, since its name is declared only by the DOM's or Node's types.
  FileValue: 'Blob | ArrayBuffer | ArrayBufferView | AsyncIterable<Uint8Array> | { getReader(): unknown }',
};

const BY_INPUT_TYPE: [RegExp, string[]][] = [
  [/^(?:number|integer)$/, ['NumberValue']],
  // Spring publishes the length of a text as a range.
  [/^range$/, ['NumberValue', 'string']],
  // A checkbox also takes the text that it sends when it is ticked.
  [/^checkbox$/, ['boolean', 'string']],
  [/^boolean$/, ['boolean']],
  [/^file$/, ['FileValue']],
  [/^(?:date|datetime|datetime-local|time|month|week)$/, ['string', 'Date']],
  [/^(?:text|string|search|textarea|tel|password|email|color)$/, ['string']],
  [/^(?:url|select|radio)$/, ['TextValue']],
];
const CHOICE_TYPES = ['TextValue', 'NumberValue', 'boolean'];
const BY_JSON_TYPE = new Map([
  ['number', 'NumberValue'],
  ['bigint', 'NumberValue'],
  ['boolean', 'boolean'],
  ['array', 'readonly unknown[]'],
  ['object', 'object'],
]);
/** A name such as `address.city`, whose value may also be given as `{ address: { city } }`. */
const DOTTED_NAME = /^[^.@*]+(?:\.[^.*]+)+$/;

const NAME_OF_A_DATE_OR_URL = /(?:^|[-_.])(?:date|time|at|on|ur[il])$|[a-z](?:Date|Time|At|On|Ur[il])$/;

/** The properties and the rel names of the resources that an action may be about. */
interface Subject {
  properties: MappedProperty[];
  rels: ReadonlySet<string>;
}

/** A field under one of the names that `submit` takes it by. */
interface Input {
  /** The keys that lead to the value: one for a plain name, and several for a nested one. */
  path: string[];
  field: MappedField;
  type: string;
}

/** The type of what `submit` takes for an action. Hidden fields are left out, as the server fills them. */
export function valuesType({ fields, variables = [], open }: MappedAction, subject: Subject): string {
  const names = new Set(fields.map(({ name }) => name));
  const inputs = fields
    .filter(({ type }) => type !== 'hidden')
    .map((field): Input => ({ path: [field.name], field, type: valueType(field, subject) }));
  const nested = inputs
    .map((input) => ({ ...input, path: input.field.name.split('.') }))
    .filter(({ path, field }) => DOTTED_NAME.test(field.name) && !hasParentField(path, names));
  const nestedFields = new Set(nested.map(({ field }) => field));

  const members = [
    ...inputs.map((input) => (isRequired(input) && !nestedFields.has(input.field) ? required(input) : optional(input))),
    ...nestedMembers(nested),
    ...variables.filter((name) => !names.has(name)).map((name) => `${key(name)}?: unknown`),
    ...(open ? ['[name: string]: unknown'] : []),
  ];
  if (members.length === 0) return 'Record<string, never>';
  // A required field with a dotted name must be given in one of its two forms.
  const eitherForm = nested
    .filter(isRequired)
    .map((input) => `({ ${required({ ...input, path: [input.field.name] })} } | { ${required(input)} })`);
  return [block(members, ';'), ...eitherForm].join(' & ');
}

function valueType(field: MappedField, subject: Subject): string {
  const inputType = /^array\[(.*)\]$/.exec(field.type)?.[1] ?? field.type;
  const types = field.choices ? CHOICE_TYPES : BY_INPUT_TYPE.find(([pattern]) => pattern.test(inputType))?.[1];
  if (!types) return 'unknown';
  const one = [...new Set(field.type === 'text' && !field.choices ? textTypes(field.name, subject) : types)].join(
    ' | ',
  );
  const mayBeList = field.multiple || (field.choices && inputType !== 'radio');
  return mayBeList ? `${one} | ReadonlyArray<${one}>` : one;
}

/** A field with no type is mapped as text, whatever it takes. A rel or a property of the same name shows what that is. */
function textTypes(name: string, { properties, rels }: Subject): string[] {
  const isMoreThanText = rels.has(name) || NAME_OF_A_DATE_OR_URL.test(name);
  const others = jsonTypesAt(name, properties).flatMap((type) => BY_JSON_TYPE.get(type) ?? []);
  return [isMoreThanText ? 'TextValue' : 'string', ...others];
}

/** The JSON types of the properties with a name, which may be a dotted path. */
function jsonTypesAt(path: string, properties: MappedProperty[] = []): string[] {
  return properties.flatMap(({ name, types, properties: inner }) => {
    if (name === path) return types;
    return path.startsWith(`${name}.`) ? jsonTypesAt(path.slice(name.length + 1), inner) : [];
  });
}

/** Whether there is a field `address` beside `address.city`. An object under `address` is then that field's value. */
function hasParentField(path: string[], names: Set<string>): boolean {
  return path.some((_, length) => length > 0 && names.has(path.slice(0, length).join('.')));
}

const isRequired = ({ field }: Input): boolean => isNeeded(field) && !field.sometimes;

function required({ path: [name = '', ...rest], ...input }: Input): string {
  return `${key(name)}: ${rest.length > 0 ? `{ ${required({ ...input, path: rest })} }` : input.type}`;
}

function optional({ path: [name = ''], field, type }: Input): string {
  // TypeScript would check an absent `toString` against the one that every object inherits.
  if (type === 'unknown' || name in Object.prototype || isPattern(name)) return `${controlKey(name, '?')}: unknown`;
  return `${key(name)}?: ${type}${field.required ? '' : ' | null'} | undefined`;
}

/** An optional member for each first key of these paths, with the rest of the paths inside it. */
function nestedMembers(inputs: Input[]): string[] {
  return [...groupBy(inputs, ({ path }) => path[0] as string)].map(([name, group]) => {
    const [first] = group as [Input];
    if (first.path.length === 1) return optional(first);
    const inner = nestedMembers(group.map((input) => ({ ...input, path: input.path.slice(1) })));
    return `${key(name)}?: ${name in Object.prototype ? 'unknown' : `${block(inner, ';')} | undefined`}`;
  });
}
