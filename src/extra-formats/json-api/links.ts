import type { Representation } from '../../formats/custom.js';
import { isJsonObject } from '../../support/json.js';
import { asList } from '../../support/values.js';

export const MEDIA_TYPE = 'application/vnd.api+json';

export type Links = NonNullable<Representation['links']>;

/** A link is a string, an object with an `href`, or null for none. */
export function hrefOf(link: unknown): string | undefined {
  const href = isJsonObject(link) ? link.href : link;
  return typeof href === 'string' && href !== '' ? href : undefined;
}

/** The members of a links object. */
export function linksOf(links: unknown): Links[number][] {
  const found: Links[number][] = [];
  for (const [rel, written] of Object.entries(isJsonObject(links) ? links : {})) {
    for (const link of asList(written)) {
      const href = hrefOf(link);
      if (href !== undefined) found.push(isJsonObject(link) ? { ...link, rel, href } : { rel, href });
    }
  }
  return found;
}
