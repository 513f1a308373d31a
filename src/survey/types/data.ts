import type { MappedProperty, Shape } from '../map/model.js';
import { block, key } from './names.js';

/** The types that a value may have. There are none if it was null in every sample, since it may then be anything. */
function alternatives({ types }: Shape): Shape['types'] {
  if (types.every((type) => type === 'null')) return [];
  // An integer is read as a `bigint` only when it is large, so the same property can also be a number.
  const all = new Set(types.flatMap((type): Shape['types'] => (type === 'bigint' ? ['number', type] : [type])));
  return [...all].sort((a, b) => Number(a === 'null') - Number(b === 'null'));
}

/** The type has no index signature, so that a misspelt property does not compile. */
export function dataType(shape: Shape): string {
  const spell = (type: Shape['types'][number]): string => {
    if (type === 'array') return `Array<${shape.items ? dataType(shape.items) : 'unknown'}>`;
    if (type !== 'object') return type;
    const { properties, values } = shape;
    if (!properties) return `Record<string, ${values ? dataType(values) : 'unknown'}>`;
    const members = properties.map((one) => `${key(one.name)}${one.sometimes ? '?' : ''}: ${propertyType(one)}`);
    return block(values ? [...members, '[key: string]: unknown'] : members, ';');
  };
  return alternatives(shape).map(spell).join(' | ') || 'unknown';
}

/** An absent property with a name such as `toString` reads as the one that every object inherits. */
const mayBeInherited = ({ name, sometimes }: MappedProperty): boolean => sometimes === true && name in Object.prototype;

function propertyType(property: MappedProperty): string {
  const type = mayBeInherited(property) ? 'unknown' : dataType(property);
  return property.sometimes && type !== 'unknown' ? `${type} | undefined` : type;
}

/** The schema keeps the properties that it does not know. */
export function dataSchema(shape: Shape): string {
  const spell = (type: Shape['types'][number]): string => {
    if (type === 'array') return `z.array(${shape.items ? dataSchema(shape.items) : 'z.unknown()'})`;
    if (type !== 'object') return `z.${type}()`;
    const { properties = [], values } = shape;
    if (values && properties.length === 0) return `z.record(z.string(), ${dataSchema(values)})`;
    // In an object literal, `__proto__` would set the prototype.
    return `z.looseObject(${block(properties.filter(({ name }) => name !== '__proto__').map(propertySchema), ',')})`;
  };
  const types = alternatives(shape);
  const options = types.filter((type) => type !== 'null').map(spell);
  const schema = options.length > 1 ? `z.union([${options.join(', ')}])` : (options[0] ?? 'z.unknown()');
  return types.includes('null') ? `${schema}.nullable()` : schema;
}

function propertySchema(property: MappedProperty): string {
  const schema = mayBeInherited(property) ? 'z.unknown()' : dataSchema(property);
  return `${key(property.name)}: ${schema}${property.sometimes ? '.optional()' : ''}`;
}
