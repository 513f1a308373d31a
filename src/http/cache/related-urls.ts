import { readLinkHeader } from '../../support/link-header.js';
import { originOf, tryRequestUrl } from '../../support/url.js';
import type { Exchange, Reply, Write } from '../exchange.js';

/** The URL that the client would request for an href, or undefined if there is none. */
export type ResolveHref = (href: string, base: string) => string | undefined;

/** The URLs that a write makes out of date. RFC 9111 §4.4. */
export function urlsChangedBy(
  { url, trusted }: Exchange,
  write: Write,
  reply: Reply | undefined,
  resolve: ResolveHref,
): string[] {
  const locations = [reply?.headers.location, reply?.headers['content-location']];
  const named = [
    ...locations.map((href) => href && tryRequestUrl(href, url)),
    ...(reply ? linkTargets(reply, 'invalidates', resolve) : []),
  ];
  // §4.4: a stranger must not be able to empty the cache of another origin's entries.
  const allowed = named.filter(
    (target): target is string => !!target && (trusted || originOf(target) === originOf(url)),
  );
  return [url, ...write.evicts, ...write.collections, ...allowed];
}

/** The targets of a `Link` header's links with one of the two rels of draft-nottingham-linked-cache-inv. */
export function linkTargets({ headers, url }: Reply, rel: 'invalidates' | 'inv-by', resolve: ResolveHref): string[] {
  if (!headers.link?.toLowerCase().includes(rel)) return [];
  return readLinkHeader(headers.link, url).flatMap((link) => {
    try {
      return (link.rel.toLowerCase() === rel && resolve(link.href, url)) || [];
    } catch {
      // A `rewrite` function that throws must not cost the caller a reply that has arrived.
      return tryRequestUrl(link.href, url) ?? [];
    }
  });
}
