import { asList, isPlain, type Values } from '../../support/values.js';
import { toText } from '../coerce.js';
import type { Convention } from './convention.js';
import { impliedForm } from './implied-form.js';
import { idOf, isPath } from './reference.js';

const OPERATIONS = new Map(Object.entries({ POST: 'create', PUT: 'update', PATCH: 'patch', DELETE: 'delete' }));

/** Compact Hydra, as API Platform writes it. Terms are taken as they are spelled, with no JSON-LD processing. */
export const hydra: Convention = {
  applies: ({ data }) => '@id' in data || ('@context' in data && termOf(data, 'member') !== undefined),

  self: ({ data }) => idOf(data),

  relations({ data }, found) {
    const memberKey = ['hydra:member', 'member'].find((key) => Array.isArray(data[key]));
    if (memberKey !== undefined) {
      found.claim(memberKey);
      found.list(memberKey, 'main');
      found.members(memberKey, asList(data[memberKey]));
    }

    const view = termOf(data, 'view');
    const search = termOf(data, 'search');
    if (memberKey !== undefined) found.claim('view', 'hydra:view', 'search', 'hydra:search');
    for (const rel of ['first', 'previous', 'next', 'last']) {
      const target = isPlain(view) ? termOf(view, rel) : undefined;
      const href = isPlain(target) ? idOf(target) : toText(target);
      if (href !== undefined) found.link(rel, href);
    }
    const template = isPlain(search) ? toText(termOf(search, 'template')) : undefined;
    if (template !== undefined) found.link('search', template, { templated: true });

    const isEntryPoint = /entrypoint$/i.test(String(data['@type']));
    for (const [key, value] of found.unclaimed()) {
      const paths = key.startsWith('@') ? [] : asList(value);
      const isLink = (path: unknown): boolean => isPath(path) && (isEntryPoint || isRelated(key, path, idOf(data)));
      if (paths.every(isLink)) for (const path of paths) found.link(key, path as string);
    }
  },

  forms({ data }, warn) {
    const href = idOf(data);
    return asList(termOf(data, 'operation'))
      .filter(isPlain)
      .flatMap((operation) => {
        const method = String(termOf(operation, 'method')).toUpperCase();
        const name = OPERATIONS.get(method);
        if (href === undefined || name === undefined) return [];
        const type = method === 'PATCH' ? 'application/merge-patch+json' : 'application/ld+json';
        return impliedForm({ name, method, href, type, title: termOf(operation, 'title'), fields: [] }, warn);
      });
  },
};

function termOf(object: Values, term: string): unknown {
  return object[`hydra:${term}`] ?? object[term];
}

/**
 * Whether a path names a related resource. Only the context could say so, and it is not fetched. So the path must lie
 * under the node's own, or in a collection beside it or above it. Where the two share no prefix such as `/api`, it must
 * also end in an id, or its collection must be named after the property.
 */
function isRelated(key: string, path: string, ownId: string | undefined): boolean {
  if (!isPath(ownId)) return false;
  if (ownId !== '/' && path.startsWith(`${ownId}/`)) return true;
  const [, prefix, collection = '', id = ''] = /^(.*\/)([^/]+)\/([^/]+)$/.exec(path) ?? [];
  if (prefix === undefined || !ownId.startsWith(prefix)) return false;
  const isId = /^(?:\d+|[\da-f-]{32,36}|[\dA-Z]{26})$/.test(id);
  return prefix !== '/' || isId || collection.startsWith(key.toLowerCase().slice(0, 4));
}
