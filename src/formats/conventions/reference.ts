import { isJsonObject } from '../../support/json.js';
import type { Values } from '../../support/values.js';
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

const LINK_KEYS = new Set(['href', 'title', 'rel', 'method', 'type', 'templated']);
const ADDRESS_KEYS = new Set(['@odata.id', '@odata.type', '@odata.etag', '@id', '@type', 'url']);

/**
 * The href of an object that only points at a resource, and holds none of its data.
 * `{ url, title }` may be all the data of a resource, whereas `{ href, title }` is how links are written.
 */
export function hrefOf(object: Values): string | undefined {
  const { href, url } = object;
  const allowed = href === undefined ? ADDRESS_KEYS : LINK_KEYS;
  for (const key in object) if (!allowed.has(key)) return undefined;
  const written = href ?? object['@odata.id'] ?? object['@id'];
  if (isPath(written) || isUrl(href)) return written as string;
  return isUrl(url) ? url : idOf(object);
}

/** Whether a value is an object with an address or links of its own, and so a resource and not mere data. */
export function isResource(value: unknown): value is Values {
  if (!isJsonObject(value)) return false;
  const { _links, links } = value;
  // Redfish gives a part of a resource, such as a fan, an id with a fragment. It has links, though no address.
  if (isJsonObject(_links) || typeof value['@odata.id'] === 'string') return true;
  if (idOf(value) !== undefined || hrefOf(value) !== undefined) return true;
  if (Array.isArray(links) ? links.some(isLink) : isJsonObject(links) && Object.values(links).some(isWrittenLink))
    return true;
  return isUrl(value.url) || isUrl(value.href) || isUrl(value.self);
}

/** A value in an object named `links`, where the name vouches for a relative href. */
export function isWrittenLink(value: unknown): boolean {
  const href = isJsonObject(value) ? value.href : value;
  return isUrl(href) || isPath(href) || (typeof href === 'string' && /^[\w./-]*\?\S+=\S*$/.test(href));
}
