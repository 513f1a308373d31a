import { isJsonObject } from '../../support/json.js';
import type { Values } from '../../support/values.js';
import { toText } from '../coerce.js';
import { type Convention, type Scope, topOf } from './convention.js';
import { idOf } from './reference.js';

/** OData's JSON format, on which Redfish builds. Its `$metadata` is not read. */
export const odata: Convention = {
  applies: (scope) => hasAnnotation(scope.data) || contextOf(scope) !== undefined,

  self(scope) {
    const { data } = scope;
    const href = control(data, 'editLink') ?? control(data, 'readLink') ?? idOf(data);
    return href && againstContext(href, scope);
  },

  relations(scope, found) {
    const { data } = scope;
    const link = (rel: string, href: string | undefined, attributes?: Values): void => {
      if (href !== undefined) found.link(rel, againstContext(href, scope), attributes);
    };
    link('next', control(data, 'nextLink'));
    link('delta', control(data, 'deltaLink'));
    for (const key of Object.keys(data)) {
      const name = /^(.+)@(?:odata\.)?navigationLink$/.exec(key)?.[1];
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

  editing: ({ data }) => ({ method: 'PATCH', type: 'application/json', etag: control(data, 'etag') }),
};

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
