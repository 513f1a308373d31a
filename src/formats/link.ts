import type { Link } from '../model/controls.js';
import { looksTemplated } from '../support/href.js';
import { variablesOf } from '../support/uri-template.js';
import { copyExcept, deepFreeze } from '../support/values.js';
import { toFlag, toNames, toText } from './coerce.js';
import type { WrittenLink } from './reader.js';

const TEXT_ATTRIBUTES = ['title', 'name', 'type', 'profile', 'hreflang', 'deprecation'];
const DERIVED = new Set([...TEXT_ATTRIBUTES, 'rel', 'href', 'templated', 'variables', 'class', 'classes']);

export function isTemplated({ href, attributes }: WrittenLink): boolean {
  return href.includes('{') && (toFlag(attributes.templated) || looksTemplated(href));
}

export function deprecationOf({ attributes: { deprecation } }: WrittenLink): string | undefined {
  return deprecation === true ? 'true' : toText(deprecation);
}

export function classesOf({ attributes }: WrittenLink): readonly string[] {
  return toNames(attributes.class ?? attributes.classes);
}

/** The public form of a link. */
export function describeLink(link: WrittenLink, href: string): Link {
  const { rel, attributes } = link;
  const others = copyExcept(attributes, (key) => DERIVED.has(key));
  for (const key of TEXT_ATTRIBUTES) {
    const text = key === 'deprecation' ? deprecationOf(link) : toText(attributes[key]);
    if (text !== undefined) others[key] = text;
  }
  const variables = variablesOf(link.href);
  return deepFreeze({ rel, href, templated: isTemplated(link), variables, classes: classesOf(link), ...others });
}
