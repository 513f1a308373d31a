import { isJsonObject } from '../../support/json.js';
import { hrefWithin, pathOf } from '../../support/url.js';
import type { Values } from '../../support/values.js';
import { toText } from '../coerce.js';
import { type Convention, type Scope, topOf } from './convention.js';
import { idOf } from './reference.js';

/** OData's JSON format, on which Redfish builds. Its `$metadata` is not read. */
export const odata: Convention = {
  applies: (scope) => hasAnnotation(scope.data) || contextOf(scope) !== undefined,

  self(scope) {
    const { data } = scope;
    const href = control(data, 'editLink') ?? control(data, 'readLink') ?? idOf(data) ?? toText(data['odata.id']);
    return href ? againstContext(href, scope) : addressByKey(scope);
  },

  relations(scope, found) {
    const { data } = scope;
    const link = (rel: string, href: string | undefined, attributes?: Values): void => {
      if (href !== undefined) found.link(rel, againstContext(href, scope), attributes);
    };
    link('next', control(data, 'nextLink'));
    link('delta', control(data, 'deltaLink'));
    for (const key of Object.keys(data)) {
      const name = /^(.+)@(?:odata\.)?navigationLink(?:Url)?$/.exec(key)?.[1];
      if (name !== undefined && data[name] === undefined) link(name, toText(data[key]));
    }

    if (!Array.isArray(data.value) || scope.parent) return;
    found.claim('value');
    // The context of the service document is the metadata's URL with no fragment.
    if (contextOf(scope)?.endsWith('$metadata')) {
      for (const { name, url, title } of data.value.filter(isJsonObject))
        link(toText(name) ?? '', toText(url), { title });
    } else {
      found.list('value', 'main');
      found.members('value', data.value);
    }
  },

  editing({ data, parent, source }) {
    const etag = control(data, 'etag') ?? (parent ? undefined : source.body?.headers.etag);
    return { method: 'PATCH', type: 'application/json', etag };
  },

  creationType: (scope) => (Array.isArray(scope.data.value) && isAtEntitySet(scope) ? 'application/json' : undefined),
};

const GUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i;

/**
 * With minimal metadata, which is the default, an entity has no link to itself, and only `$metadata` names its key.
 * A property named `id` is taken to be the key, as the usual frameworks take it.
 */
function addressByKey(scope: Scope): string | undefined {
  const { data, parent, source } = scope;
  const key = data.id ?? data.Id ?? data.ID;
  const members = isJsonObject(parent?.node) && !parent.parent ? parent.node.value : undefined;
  if (!Array.isArray(members) || !isAtEntitySet(scope)) return undefined;
  const set = hrefWithin(source.url);
  if (typeof key === 'number' || typeof key === 'bigint') return `${set}(${key})`;
  if (typeof key !== 'string') return undefined;
  // In parentheses, a GUID has quotes only if its type is a string. As a segment it has none either way.
  return GUID.test(key) ? `${set}/${key}` : `${set}('${encodeURIComponent(key).replaceAll("'", "''")}')`;
}

/** Whether the response's URL ends in the entity set that its context names, and so is no function's result. */
function isAtEntitySet(scope: Scope): boolean {
  const name = /[#/](\w+)(?:\([^/]*\))?$/.exec(contextOf(scope) ?? '')?.[1];
  return name !== undefined && pathOf(scope.source.url).toLowerCase().endsWith(`/${name.toLowerCase()}`);
}

function hasAnnotation(data: Values): boolean {
  for (const key in data) if (key.includes('@odata.')) return true;
  return false;
}

/** Version 4.01 may leave out the `odata.` prefix, and version 3 had no `@`. */
function control(data: Values, name: string): string | undefined {
  return toText(data[`@odata.${name}`] ?? data[`@${name}`] ?? data[`odata.${name}`]);
}

function contextOf(scope: Scope): string | undefined {
  const top = topOf(scope);
  const context = isJsonObject(top) ? (top['@odata.context'] ?? top['@context'] ?? top['odata.metadata']) : undefined;
  return typeof context === 'string' && context.includes('$metadata') ? context : undefined;
}

/** A relative URL starts from the context URL, whose directory is the service's root. */
function againstContext(href: string, scope: Scope): string {
  const context = contextOf(scope);
  if (context === undefined || /^(?:https?:|[/?])/i.test(href)) return href;
  return (context.slice(0, context.indexOf('$metadata')) || './') + href;
}
