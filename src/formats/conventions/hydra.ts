import { asList, isPlain, type Values } from '../../support/values.js';
import { toText } from '../coerce.js';
import type { Convention } from './convention.js';
import { idOf, isPath } from './reference.js';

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
      const isLink = (path: unknown): boolean => isPath(path) && (isEntryPoint || isSibling(key, path, idOf(data)));
      if (paths.every(isLink)) for (const path of paths) found.link(key, path as string);
    }
  },
};

function termOf(object: Values, term: string): unknown {
  return object[`hydra:${term}`] ?? object[term];
}

/**
 * Whether a path names a related resource. Only the context could say so, and it is not fetched. So the path must be
 * built like the node's own, and end in an id or sit in a collection that is named after the property.
 */
function isSibling(key: string, path: string, ownId: string | undefined): boolean {
  const [id = '', collection = '', ...prefix] = path.split('/').reverse();
  const ownPrefix = ownId?.split('/').reverse().slice(2);
  if (!isPath(ownId) || prefix.join('/') !== ownPrefix?.join('/')) return false;
  return /^(?:\d+|[\da-f-]{32,36}|[\dA-Z]{26})$/.test(id) || collection.startsWith(key.toLowerCase().slice(0, 4));
}
