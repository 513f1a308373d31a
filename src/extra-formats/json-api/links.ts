import type { Representation } from '../../formats/custom.js';
import { asList, isPlain } from '../../support/values.js';

export const MEDIA_TYPE = 'application/vnd.api+json';

export type Links = NonNullable<Representation['links']>;

/** A link is a string, an object with an `href`, or null for none. */
export function hrefOf(link: unknown): string | undefined {
  const href = isPlain(link) ? link.href : link;
  return typeof href === 'string' && href !== '' ? href : undefined;
}

/** The members of a links object. */
export function linksOf(links: unknown): Links {
  if (!isPlain(links)) return [];
  return Object.entries(links).flatMap(([rel, written]) =>
    asList(written).flatMap((link) => {
      const href = hrefOf(link);
      return href === undefined ? [] : [{ ...(isPlain(link) ? link : {}), rel, href }];
    }),
  );
}
