import { isJsonObject } from '../../support/json.js';
import { hrefWithin, pathOf } from '../../support/url.js';
import { asList, type Values } from '../../support/values.js';
import { toText } from '../coerce.js';
import type { Convention, Findings, Scope } from './convention.js';
import { isUrl } from './reference.js';

const MEDIA_TYPE = 'application/fhir+json';
const TYPE = /^[A-Z][A-Za-z]+$/;
const ID = /^[A-Za-z\d-][A-Za-z\d.-]{0,63}$/;
const RELATIVE_REFERENCE = /^[A-Z][A-Za-z]+\/[A-Za-z\d-][A-Za-z\d.-]*(?:\/_history\/[A-Za-z\d.-]+)?$/;
/** What follows the service's base in a URL: a type, an id, a compartment's type, and a history or an operation. */
const AFTER_BASE =
  /\/(metadata|[A-Z][a-z][A-Za-z]+(?:\/[A-Za-z\d.-]+(?:\/[A-Z][A-Za-z]+)?)?(?:\/_history(?:\/[^/]+)?|\/_search|\/(?:\$|%24)[^/]+)?\/?|_history|_search)$/;

/** FHIR's resources and bundles. */
export const fhir: Convention = {
  applies: ({ data: { resourceType: type, id, meta, entry, link, rest } }) =>
    typeof type === 'string' &&
    TYPE.test(type) &&
    (typeof id === 'string' || [meta, entry, link, rest].some(Boolean) || type === 'Bundle'),

  /** A resource's address has no version, although the `Location` of a write has, so `refresh()` sees later ones. */
  self(scope) {
    const { resourceType: type, id } = scope.data;
    if (type === 'Bundle') return toText(linksOf(scope.data).find(({ relation }) => relation === 'self')?.url);
    if (typeof id !== 'string' || !ID.test(id) || type === 'CapabilityStatement' || type === 'OperationOutcome')
      return undefined;
    // A resource that another contains has an id but no address.
    if (scope.parent && !isBundle(scope.parent.node)) return undefined;
    const hasBase =
      scope.parent !== undefined || AFTER_BASE.exec(pathOf(scope.source.url))?.[1]?.includes(String(type));
    return hasBase ? `${baseOf(scope)}${type}/${id}` : undefined;
  },

  relations(scope, found) {
    const { data } = scope;
    // Other URLs in FHIR name code systems and profiles, and are no links.
    const properties = found.unclaimed();
    found.claim(...Object.keys(data));
    if (isBundle(data)) collectBundle(data, found);
    else if (data.resourceType === 'CapabilityStatement') collectTypes(data, baseOf(scope), found);
    else
      for (const [key, value] of properties)
        if (key !== 'contained') collectReferences(key, value, baseOf(scope), found);
  },

  editing({ data: { meta } }) {
    const version = isJsonObject(meta) ? toText(meta.versionId) : undefined;
    return { method: 'PUT', type: MEDIA_TYPE, etag: version && `W/"${version}"` };
  },

  creationType: ({ data, source }) =>
    data.type === 'searchset' && TYPE.test(AFTER_BASE.exec(pathOf(source.url))?.[1] ?? '') ? MEDIA_TYPE : undefined,
};

function isBundle(node: unknown): boolean {
  return isJsonObject(node) && node.resourceType === 'Bundle';
}

function linksOf(bundle: Values): Values[] {
  return asList(bundle.link).filter(isJsonObject);
}

function collectBundle(bundle: Values, found: Findings): void {
  for (const { relation, url } of linksOf(bundle)) {
    if (typeof relation === 'string' && typeof url === 'string') found.link(relation, url);
  }
  found.list('entry', 'main');
  for (const entry of asList(bundle.entry).filter(isJsonObject)) {
    const { resource, fullUrl, search } = entry;
    // A search also returns the resources that `_include` asked for, and notes about itself. They are not matches.
    const isNote =
      bundle.type === 'searchset' && isJsonObject(resource) && resource.resourceType === 'OperationOutcome';
    const mode = isNote ? 'outcome' : isJsonObject(search) ? search.mode : undefined;
    const rel = mode === 'include' || mode === 'outcome' ? mode : 'entry';
    if (isJsonObject(resource)) found.embed(rel, resource, entry);
    else if (isUrl(fullUrl)) found.link(rel, fullUrl);
  }
}

/** The statement at `metadata` is a FHIR server's one entry point. It names the types that can be searched. */
function collectTypes(statement: Values, base: string, found: Findings): void {
  for (const { resource } of asList(statement.rest).filter(isJsonObject)) {
    for (const { type } of asList(resource).filter(isJsonObject)) {
      if (typeof type === 'string' && TYPE.test(type)) found.link(type, base + type);
    }
  }
}

function collectReferences(key: string, value: unknown, base: string, found: Findings): void {
  for (const object of asList(value).filter(isJsonObject)) {
    const { reference, display: title } = object;
    if (isUrl(reference)) found.link(key, reference, { title });
    else if (typeof reference === 'string' && RELATIVE_REFERENCE.test(reference))
      found.link(key, base + reference, { title });
    else for (const [name, member] of Object.entries(object)) collectReferences(name, member, base, found);
  }
}

/** The service's base as an href that ends in a slash: from the entry's `fullUrl`, or else from the response's URL. */
function baseOf({ source, attributes }: Scope): string {
  const fullUrl = attributes?.fullUrl;
  const fromEntry = isUrl(fullUrl)
    ? /^(.*\/)[A-Z][A-Za-z]+\/[^/]+(?:\/_history\/[^/]+)?$/.exec(fullUrl)?.[1]
    : undefined;
  if (fromEntry !== undefined) return fromEntry;
  const rest = AFTER_BASE.exec(pathOf(source.url))?.[1];
  if (rest === undefined) return hrefWithin(source.url).replace(/\/?$/, '/');
  return `./${'../'.repeat(rest.split('/').length - 1)}`;
}
