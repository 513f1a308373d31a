// The demo's resources, errors and request bodies in JSON:API 1.1.
import { STATUS_CODES } from 'node:http';
import { asList, isRecord } from '../support/values.js';
import type { Problem } from './problem.js';
import type { View } from './views.js';

const identifierOf = ({ kind, id }: Pick<View, 'kind' | 'id'>): object => ({ type: kind, id });

function resourceObject(view: View): object {
  const { self, links, members, forms } = view;
  const { id: _, ...attributes } = view.data;
  const relationships = [
    ...links.map(({ rel, href, target }) => [rel, { links: { related: href }, data: target && identifierOf(target) }]),
    ...(members ? [[members.rel, { data: members.views.map(identifierOf) }]] : []),
  ];
  // JSON:API defines how to create and delete, but has no way to offer any other action. A link with a method does.
  const actions = forms
    .filter(({ name }) => name !== 'delete')
    .map(({ name, href, method }) => [name, { href, method }]);
  return {
    ...identifierOf(view),
    attributes,
    relationships: Object.fromEntries(relationships),
    links: { self, ...Object.fromEntries(actions) },
  };
}

const membersOf = ({ members }: View): View[] => members?.views ?? [];

export function jsonApiDocument(view: View): object {
  const members = membersOf(view);
  if (view.id !== undefined) return { data: resourceObject(view), included: members.map(resourceObject) };
  const searches = view.forms.filter(({ method }) => method === 'GET');
  const links = [
    ...view.links.map(({ rel, href }) => [rel, href]),
    ...searches.map(({ name, href, fields }) => [name, `${href}{?${fields.map((field) => field.name)}}`]),
  ];
  return {
    data: members.map(resourceObject),
    included: members.flatMap(membersOf).map(resourceObject),
    links: { self: view.self, ...Object.fromEntries(links) },
    meta: view.data,
  };
}

export function jsonApiErrors({ status, message, extras: { faults } }: Problem): object {
  const common = { status: String(status), title: STATUS_CODES[status] };
  const errors = faults?.map(({ field, detail }) => ({
    ...common,
    detail,
    source: { pointer: `/data/attributes/${field}` },
  }));
  return { errors: errors ?? [{ ...common, detail: message }] };
}

/**
 * The values in a request's document, or undefined if it has no resource object. `choices` is a relationship, so a
 * new question gives the text of each choice as the `id` of its identifier.
 */
export function valuesOf(document: unknown): unknown {
  if (!isRecord(document) || !isRecord(document.data)) return undefined;
  const { attributes, relationships } = document.data;
  const idsOf = (relationship: unknown): unknown[] =>
    asList(isRecord(relationship) ? relationship.data : undefined).map((one) => (isRecord(one) ? one.id : one));
  const related = Object.entries(isRecord(relationships) ? relationships : {}).map(([name, one]) => [name, idsOf(one)]);
  return { ...(isRecord(attributes) && attributes), ...Object.fromEntries(related) };
}
