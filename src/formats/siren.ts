import type { Warn } from '../model/warning.js';
import { asList, copy, copyExcept, isRecord, type Values } from '../support/values.js';
import { toNames, toText } from './coerce.js';
import { namedMembers } from './field.js';
import { readForm } from './form.js';
import { collectLinkList, json } from './json.js';
import type { Collector, Reader, WrittenForm } from './reader.js';

const CONTROL_KEYS = new Set(['class', 'properties', 'entities', 'links', 'actions', 'title', 'rel', 'href']);
const isControlKey = (key: string): boolean => CONTROL_KEYS.has(key);

export const siren: Reader<Values> = {
  name: () => 'siren',
  title: (node) => toText(node.title),
  classes: (node) => Object.freeze(toNames(node.class)),

  properties: (node) => (isRecord(node.properties) ? node.properties : undefined),

  data(node) {
    const properties = copy(node.properties ?? {});
    // Some servers put an entity's data beside `properties` instead of inside it.
    for (const key in node) {
      if (isControlKey(key)) continue;
      return { ...copyExcept(node, isControlKey), ...(isRecord(properties) ? properties : { properties }) };
    }
    return properties;
  },

  relations(node, collector) {
    collectLinkList(node.links, collector);
    if (typeof node.href === 'string' && !asList(node.links).some(isSelfLink)) {
      collector.link({ rel: 'self', href: node.href, attributes: {} });
    }
    for (const entity of asList(node.entities)) collectEntity(entity, collector);
  },

  /** Siren does not mark a list, so a rel that repeats is taken for one. Where none repeats, each rel may be one. */
  lists(node) {
    const counts = new Map<string, number>();
    for (const entity of asList(node.entities).filter(isRecord)) {
      const rels = toNames(entity.rel);
      const rel = rels.includes('item') ? 'item' : (rels[0] ?? 'item');
      counts.set(rel, (counts.get(rel) ?? 0) + 1);
    }
    const repeated = [...counts].filter(([, count]) => count > 1).map(([rel]) => rel);
    return repeated.length > 0 ? repeated : [...counts.keys()];
  },

  forms(node, warn) {
    if (isRecord(node.actions)) warn('SPEC_VIOLATION', '"actions" is an object; Siren asks for an array.');
    return namedMembers(node.actions).flatMap((action) => readAction(action, warn));
  },
};

function isSelfLink(link: unknown): boolean {
  return isRecord(link) && toNames(link.rel).includes('self');
}

function collectEntity(entity: unknown, collector: Collector): void {
  if (entity === null) return;
  let rels = isRecord(entity) ? toNames(entity.rel) : [];
  if (rels.length === 0) {
    collector.warn('SPEC_VIOLATION', 'A sub-entity has no rel, and is listed under "item".');
    rels = ['item'];
  }
  if (!isRecord(entity)) collector.embed(rels, entity, json);
  else if (entity.href === undefined || (entity.properties ?? entity.entities ?? entity.links ?? entity.actions)) {
    collector.embed(rels, entity, siren, { attributes: entity });
  } else collectLinkList({ ...entity, rel: rels }, collector);
}

export function readAction(action: unknown, warn: Warn): WrittenForm[] {
  const name = isRecord(action) ? toText(action.name) : undefined;
  if (!isRecord(action) || name === undefined || typeof action.href !== 'string') {
    warn('BROKEN_CONTROL', `${name ? `The action "${name}" has no href` : 'An action has no name'} and was skipped.`);
    return [];
  }
  const { href, type, fields } = action;
  return readForm(action, { name, href, type, fields, defaultType: 'application/x-www-form-urlencoded' }, warn);
}

/** Whether a node has a link, a sub-entity or an action that is written as only Siren writes it. */
export function hasSirenControls(node: Values): boolean {
  const some = (members: readonly unknown[], test: (member: Values) => boolean): boolean =>
    members.some((member) => isRecord(member) && test(member));
  if (some(asList(node.links), (link) => Array.isArray(link.rel) && 'href' in link)) return true;
  if (some(asList(node.entities), (entity) => Array.isArray(entity.rel))) return true;
  return some(namedMembers(node.actions), (action) => 'name' in action && typeof action.href === 'string');
}

/** Whether JSON with no telling media type is Siren. Ordinary data may have a `class` or `properties` too. */
export function looksLikeSiren(node: Values): boolean {
  if (hasSirenControls(node)) return true;
  if (!Object.keys(node).every(isControlKey) || 'href' in node) return false;
  const hasMore = 'class' in node || Array.isArray(node.links) || Array.isArray(node.entities);
  return Array.isArray(node.class) || (isRecord(node.properties) && hasMore);
}
