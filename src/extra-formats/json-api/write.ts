import type { FormatWrite } from '../../formats/custom.js';
import type { Field } from '../../model/controls.js';
import { parseUrl, pathOf } from '../../support/url.js';
import { asList, isPlain, setOwn, type Values } from '../../support/values.js';
import { type Compound, isIdentified, ResourceObject } from './compound.js';
import { TopLevel } from './top-level.js';

/** Wraps flat values in a resource object. Values that are a JSON:API document already are sent as they are. */
export function writeResource({ method, values, fields, resource }: FormatWrite): unknown {
  if (!(resource instanceof TopLevel || resource instanceof ResourceObject) || isDocument(values, fields))
    return values;
  const { compound } = resource;
  const subject = resource instanceof TopLevel ? resource.single : resource;
  const models = subject ? [subject] : compound.primary;
  const isCreation = method === 'POST';

  // Some servers break the rule that no attribute is named `type` or `id`.
  const isAttribute = (name: string): boolean => models.some((model) => Object.hasOwn(model.attributes, name));
  const isIdentity = (name: string): boolean => ['type', 'id', 'lid', 'meta'].includes(name) && !isAttribute(name);
  const data: Values = { type: typeFor(models, compound), id: isCreation ? undefined : subject?.raw.id };
  const attributes: Values = {};
  const relationships: Values = {};
  for (const [name, value] of Object.entries(values)) {
    const relationship = relationshipOf(name, models, fields);
    if (isIdentity(name)) data[name] = name === 'meta' ? value : String(value);
    else if (relationship || (!isAttribute(name) && isLinkage(value)))
      setOwn(relationships, name, { data: linkageOf(name, value, relationship ?? {}, compound) });
    else setOwn(attributes, name, value);
  }
  if (data.type === undefined) throw new Error('the collection has members of several types, so give a "type"');
  return { data: { ...data, attributes, ...(Object.keys(relationships).length > 0 && { relationships }) } };
}

function isDocument({ data, ...others }: Values, fields: readonly Field[]): boolean {
  const isPrimary = data === null || Array.isArray(data) || (isPlain(data) && typeof data.type === 'string');
  return (
    isPrimary &&
    !fields.some(({ name }) => name === 'data') &&
    Object.keys(others).every((key) => ['meta', 'jsonapi', 'included'].includes(key))
  );
}

/** An empty collection is taken to be named after its type. A server that disagrees answers 409, and creates nothing. */
function typeFor(models: ResourceObject[], { source }: Compound): string | undefined {
  const types = new Set(models.map(({ raw }) => raw.type));
  if (types.size === 0) return segmentsOf(source.url).at(-1);
  return types.size === 1 ? [...types][0] : undefined;
}

interface Relationship {
  type?: string | undefined;
  isList?: boolean;
}

/** What the document or a discovered form says about a relationship. Undefined if the name is none. */
function relationshipOf(name: string, models: ResourceObject[], fields: readonly Field[]): Relationship | undefined {
  const linkages = models.flatMap(({ relationships }) =>
    relationships.filter(([key]) => key === name).map(([, { data }]) => data),
  );
  const field = fields.find((one) => one.name === name && one.classes[0] === 'relationship');
  if (linkages.length === 0 && !field) return undefined;
  const types = new Set(
    linkages
      .flatMap(asList)
      .filter(isIdentified)
      .map(({ type }) => type),
  );
  return {
    type: field?.classes[1] ?? (types.size === 1 ? [...types][0] : undefined),
    isList: field?.multiple || linkages.some(Array.isArray),
  };
}

/** A value that is only identifiers names related resources, even under a name that the document does not show. */
function isLinkage(value: unknown): boolean {
  const members = asList(value);
  return members.length > 0 && members.every((member) => isIdentified(member) && Object.keys(member).length === 2);
}

function linkageOf(name: string, value: unknown, { type, isList }: Relationship, compound: Compound): unknown {
  const members = asList(value).map((member) => identifierOf(name, member, type, compound));
  return isList || Array.isArray(value) ? members : (members[0] ?? null);
}

/** Takes `{ type, id }`, an id, or a resource's URL, which is what a Resource becomes as a value. */
function identifierOf(name: string, value: unknown, knownType: string | undefined, compound: Compound): Values {
  if (isIdentified(value))
    return value.id === undefined ? { type: value.type, lid: value.lid } : { type: value.type, id: String(value.id) };
  if (typeof value === 'string' && /^https?:\/\//.test(value)) {
    const known = compound
      .all()
      .find(({ self }) => self !== undefined && parseUrl(self, compound.source.url)?.href === value);
    if (known) return { type: known.raw.type, id: String(known.raw.id) };
    const [id, collection] = segmentsOf(value).reverse();
    return { type: knownType ?? collection, id };
  }
  if (typeof value === 'object' || knownType === undefined)
    throw new Error(`"${name}" is a relationship, so give { type, id } or a Resource`);
  return { type: knownType, id: String(value) };
}

function segmentsOf(url: string): string[] {
  return pathOf(url).split('/').filter(Boolean).map(decodeURIComponent);
}
