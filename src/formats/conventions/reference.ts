import { isPlain, type Values } from '../../support/values.js';
import { isLink } from '../json.js';

/** Text that is one absolute web address, and nothing else. */
export function isUrl(value: unknown): value is string {
  return typeof value === 'string' && /^https?:\/\/[^\s/?#<>"]+(?:[/?#][^\s<>"]*)?$/i.test(value);
}

/** Text that is a path from the root of a host. It is a link only where something else says so. */
export function isPath(value: unknown): value is string {
  return typeof value === 'string' && /^\/(?!\/)[^\s<>"]*$/.test(value);
}

/** An object's address by OData or JSON-LD. A blank node, or a fragment of another resource, has none of its own. */
export function idOf(object: Values): string | undefined {
  const id = object['@odata.id'] ?? object['@id'];
  if (typeof id !== 'string' || id.includes('#') || id.includes('/.well-known/genid/')) return undefined;
  const isOtherScheme = /^(?!https?:)[\w+.-]+:/i.test(id);
  return id === '' || isOtherScheme ? undefined : id;
}

const LINK_KEYS = new Set(['href', 'url', 'title', 'rel', 'method', 'type', 'templated']);

/** The href of an object that only points at a resource, and holds none of its data. */
export function hrefOf(object: Values): string | undefined {
  const id = object['@odata.id'] ?? object['@id'];
  if (typeof id === 'string') return Object.keys(object).length > 1 ? undefined : isPath(id) ? id : idOf(object);
  const href = isUrl(object.href) || isPath(object.href) ? object.href : isUrl(object.url) ? object.url : undefined;
  // `{ url, title }` may be all the data of a resource, whereas `{ href, title }` is how links are written.
  const isLinkKey = (key: string): boolean => (href === object.href ? LINK_KEYS.has(key) : key === 'url');
  return href !== undefined && Object.keys(object).every(isLinkKey) ? href : undefined;
}

/** Whether a value is an object with an address or links of its own, and so a resource and not mere data. */
export function isResource(value: unknown): value is Values {
  if (!isPlain(value)) return false;
  const { _links, links } = value;
  if (isPlain(_links) || idOf(value) !== undefined || hrefOf(value) !== undefined) return true;
  if (Array.isArray(links) ? links.some(isLink) : isPlain(links) && Object.values(links).some(isWrittenLink))
    return true;
  return isUrl(value.url) || isUrl(value.href) || isUrl(value.self);
}

/** A value in an object named `links`, where the name vouches for a relative href. */
export function isWrittenLink(value: unknown): boolean {
  const href = isPlain(value) ? value.href : value;
  return isUrl(href) || isPath(href) || (typeof href === 'string' && /^\?\S+=/.test(href));
}
