import { isJsonObject } from '../../support/json.js';
import { hrefWithin } from '../../support/url.js';
import { asList, type Values } from '../../support/values.js';
import { toText } from '../coerce.js';
import type { Convention, Findings, Scope } from './convention.js';

/** The JSON of OData 1 and 2, which version 3 calls verbose. Each answer is wrapped in `d`. */
export const odataVerbose: Convention = {
  applies: (scope) => isJsonObject(scope.data.__metadata) || isWrapped(scope),

  self: (scope) => toText(metadataOf(contentOf(scope)).uri),

  relations(scope, found) {
    const content = contentOf(scope);
    const members = membersOf(scope);
    if (isWrapped(scope)) found.claim('d');
    if (members) {
      found.list('results', 'main');
      found.members('results', members);
      const next = toText(content.__next);
      if (next !== undefined) found.link('next', next);
    } else if (Array.isArray(content.EntitySets)) {
      for (const name of content.EntitySets)
        if (typeof name === 'string') found.link(name, hrefWithin(scope.source.url, name).replace(/\/$/, ''));
    } else collectProperties(content, found);
  },

  editing(scope) {
    const envelope = isWrapped(scope) ? 'd' : undefined;
    const etag = toText(metadataOf(contentOf(scope)).etag);
    return { method: 'PATCH', type: 'application/json', etag, envelope };
  },

  creationType: (scope) => membersOf(scope) && 'application/json',
};

function isWrapped({ data, parent }: Scope): boolean {
  const { d } = data;
  if (parent || d === undefined || Object.keys(data).length > 1) return false;
  if (Array.isArray(d)) return d.every((member) => isJsonObject(member) && '__metadata' in member);
  return isJsonObject(d) && ('__metadata' in d || Array.isArray(d.results ?? d.EntitySets));
}

function contentOf(scope: Scope): Values {
  const { d } = scope.data;
  return isWrapped(scope) && isJsonObject(d) ? d : scope.data;
}

/** Version 1 writes a collection as a bare array. */
function membersOf(scope: Scope): unknown[] | undefined {
  const content = contentOf(scope);
  return '__metadata' in content ? undefined : [content.d, content.results].find(Array.isArray);
}

function metadataOf({ __metadata: metadata }: Values): Values {
  return isJsonObject(metadata) ? metadata : {};
}

/** A navigation property is a deferred link, or else the entities that `$expand` asked for. */
function collectProperties(entity: Values, found: Findings): void {
  found.claim('__metadata');
  for (const [name, value] of Object.entries(entity)) {
    const { __deferred: deferred, results = value } = isJsonObject(value) ? value : ({} as Values);
    const href = isJsonObject(deferred) ? toText(deferred.uri) : undefined;
    const entities = asList(results).filter((member) => isJsonObject(member) && metadataOf(member).uri !== undefined);
    if (href !== undefined) found.link(name, href);
    else found.members(name, entities);
    if (href !== undefined || entities.length > 0) found.claim(name);
  }
}
