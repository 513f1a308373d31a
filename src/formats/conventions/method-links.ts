import type { Warn } from '../../model/warning.js';
import { isPagingRel, isSelfRel } from '../../support/rel-names.js';
import { append, isPlain } from '../../support/values.js';
import { toFlag, toText } from '../coerce.js';
import type { WrittenForm, WrittenLink } from '../reader.js';
import { impliedForm } from './implied-form.js';

/** STAC turns its pages by POST, which reads and is no action. */
function isWrite({ rel, href, attributes: { method } }: WrittenLink): boolean {
  if (typeof method !== 'string' || href.trim() === '' || href.trim() === '#') return false;
  return /^(?:post|put|patch|delete)$/i.test(method) && !isPagingRel(rel);
}

const methodOf = (link: WrittenLink): string => String(link.attributes.method).toLowerCase();

/** An action for each link whose `method` is a write, as Camunda, OpenProject and PayPal write them. */
export function formsOfLinks(links: readonly WrittenLink[], warn: Warn): WrittenForm[] {
  if (!links.some(isWrite)) return [];
  const writes = links.filter(isWrite);
  const methods = new Map<string, Set<string>>();
  for (const link of writes) methods.set(link.rel, (methods.get(link.rel) ?? new Set()).add(methodOf(link)));

  const byName = groupBy(writes, (link) => {
    if (isSelfRel(link.rel)) return methodOf(link);
    return methods.get(link.rel)?.size === 1 ? link.rel : `${link.rel}:${methodOf(link)}`;
  });
  // Several targets under one name are told apart by their labels. Their order may change, so it must not decide.
  const byLabel = [...byName].flatMap(([name, group]): [string, WrittenLink[]][] => {
    if (hasOneTarget(group)) return [[name, group]];
    return [...groupBy(group, ({ attributes }) => `${name}:${toText(attributes.name ?? attributes.title) ?? ''}`)];
  });
  return byLabel.flatMap(([name, group]) => (hasOneTarget(group) ? formOf(name, group[0] as WrittenLink, warn) : []));
}

function groupBy(links: WrittenLink[], keyOf: (link: WrittenLink) => string): Map<string, WrittenLink[]> {
  const groups = new Map<string, WrittenLink[]>();
  for (const link of links) append(groups, keyOf(link), link);
  return groups;
}

function hasOneTarget(links: WrittenLink[]): boolean {
  return links.every(({ href }) => href === links[0]?.href);
}

function formOf(name: string, link: WrittenLink, warn: Warn): WrittenForm[] {
  const { payload, body, encType, title, templated } = link.attributes;
  const defaults = [payload, body].find(isPlain) ?? {};
  // In a templated link, the payload holds placeholders, which the caller must replace.
  const fields = Object.entries(defaults).map(([key, value]) => ({
    name: key,
    type: 'any',
    ...(toFlag(templated) ? { required: true } : { value }),
  }));
  return impliedForm({ name, method: methodOf(link), href: link.href, type: encType, title, fields }, warn);
}
