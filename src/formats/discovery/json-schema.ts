import { asList, isPlain, own, type Values } from '../../support/values.js';

/** An input as Siren writes it, for `readForm`. */
export interface Input extends Values {
  name: string;
  type: string;
  required: boolean;
}

/** Bounds the `$ref`s and `allOf`s that are followed for one schema, since they may form a cycle. */
const MAX_PARTS = 32;

/** The inputs for the object that a JSON Schema describes, or for a list's members. Undefined if it is no such schema. */
export function readJsonSchema(root: unknown): Input[] | undefined {
  if (!isPlain(root)) return undefined;
  const top = partsOf(root, root);
  const items = top.find(({ type }) => type === 'array')?.items;
  const parts = items ? partsOf(items, root) : top;
  const required = new Set(parts.flatMap((part) => asList(part.required)));
  const properties = new Map(
    parts.flatMap((part) => (isPlain(part.properties) ? Object.entries(part.properties) : [])),
  );
  // A Siren entity and a GeoJSON feature have `properties` too, but their values are not schemas.
  if (properties.size === 0 || ![...properties.values()].every((one) => isPlain(one) || typeof one === 'boolean'))
    return undefined;
  return [...properties].flatMap(([name, schema]) => {
    const merged: Values = Object.fromEntries(partsOf(schema, root).reverse().flatMap(Object.entries));
    return schema === false || merged.readOnly === true ? [] : [inputOf(name, merged, required.has(name))];
  });
}

/** A schema, and those that it takes in by `$ref` and `allOf`. Only references within the document are followed. */
function partsOf(schema: unknown, root: Values): Values[] {
  const parts = isPlain(schema) ? [schema] : [];
  for (const { $ref, allOf } of parts) {
    if (parts.length > MAX_PARTS) break;
    parts.push(...[target($ref, root), ...asList(allOf).slice(0, MAX_PARTS)].filter(isPlain));
  }
  return parts;
}

function target(ref: unknown, root: Values): unknown {
  if (typeof ref !== 'string' || !ref.startsWith('#/')) return undefined;
  let node: unknown = root;
  for (const key of ref.slice(2).split('/')) {
    node = isPlain(node) ? own(node, key.replaceAll('~1', '/').replaceAll('~0', '~')) : undefined;
  }
  return node;
}

/**
 * One property as an input. Its `default` is left to the server: sent with a change, it would overwrite the stored value.
 * A rule that an input cannot hold exactly, such as an exclusive bound, is left to the server too.
 */
export function inputOf(name: string, schema: Values, required: boolean): Input {
  const types = asList(schema.type).filter((type) => type !== 'null');
  const base = { name, required, title: schema.title };
  if (Array.isArray(schema.enum)) return { ...base, type: 'select', options: schema.enum.map((value) => ({ value })) };

  switch (types.length === 1 ? types[0] : undefined) {
    case 'boolean':
      return { ...base, type: 'boolean' };
    case 'integer':
      return { ...base, type: 'number', min: schema.minimum, max: schema.maximum, step: 1 };
    case 'number':
      return { ...base, type: 'number', min: schema.minimum, max: schema.maximum };
    case 'string': {
      const { minLength, maxLength, pattern, format } = schema;
      return {
        ...base,
        type: STRING_FORMATS.get(format) ?? 'text',
        minLength,
        maxLength,
        pattern: wholeMatch(pattern),
      };
    }
    case 'array':
      return { ...base, type: 'any', multiple: true };
    default:
      return { ...base, type: 'any' };
  }
}

// Spring Data REST calls a date `date-time`, and a list of links `uri`, so those two formats bind nothing.
const STRING_FORMATS = new Map<unknown, string>([
  ['date', 'date'],
  ['email', 'email'],
  ['password', 'password'],
  ['uri', 'any'],
]);

/** A schema's pattern may match anywhere in the text, whereas an input's must match all of it. */
function wholeMatch(pattern: unknown): string | undefined {
  if (typeof pattern !== 'string') return undefined;
  return /^\^[^|]*\$$/.test(pattern) ? pattern : `[\\s\\S]*(?:${pattern})[\\s\\S]*`;
}
