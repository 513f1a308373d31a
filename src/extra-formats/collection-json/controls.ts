import type { FormatAction, FormatField, Representation } from '../../formats/custom.js';
import { isJsonObject } from '../../support/json.js';
import { asList, type Values } from '../../support/values.js';

export const TYPE = 'application/vnd.collection+json';

export function selfOf({ href }: Values): { rel: string; href: string }[] {
  return typeof href === 'string' ? [{ rel: 'self', href }] : [];
}

/** A link with no rel or no href is passed on as it is, and relway warns of it. */
export function linksOf({ links }: Values): NonNullable<Representation['links']> {
  return objectsIn(links).map(({ prompt, ...link }) => ({
    title: prompt,
    ...link,
    rel: link.rel as string,
    href: link.href as string,
  }));
}

export function isCreate({ rel, data }: Values): boolean {
  return rel === 'create' && asList(data).length === 0;
}

/** Queries are named by their rel, and by their `name` where several share one. */
export function queriesOf(collection: Values): FormatAction[] {
  const queries = objectsIn(collection.queries).filter((query) => !(collection.template && isCreate(query)));
  const rels = new Set(queries.map(({ rel }) => rel));
  return queries.map(({ rel, name, href, prompt, data }) => ({
    name: (rels.size === queries.length ? (textOf(rel) ?? textOf(name)) : (textOf(name) ?? textOf(rel))) ?? '',
    href: href as string,
    fields: fieldsOf(data),
    ...(typeof prompt === 'string' && { title: prompt }),
  }));
}

/** The format has no types, and writes `""` for "no default". `required` and `regexp` are its usual extensions. */
export function fieldsOf(data: unknown): FormatField[] {
  return objectsIn(data).map(({ name, value, prompt, required, regexp }) => ({
    name: name as string,
    type: 'any',
    value: value === '' ? undefined : value,
    required: required === true || required === 'true',
    ...(typeof prompt === 'string' && { title: prompt }),
    ...(typeof regexp === 'string' && { type: 'text', pattern: regexp }),
  }));
}

export function objectsIn(list: unknown): Values[] {
  return asList(list).filter(isJsonObject);
}

export function textOf(value: unknown): string | undefined {
  return (typeof value === 'string' && value !== '') || typeof value === 'number' ? String(value) : undefined;
}
