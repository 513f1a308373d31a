import { Document } from '../../formats/document.js';
import { RelwayError } from '../../model/errors.js';
import { essenceOf } from '../../support/http-syntax.js';
import { listed, localPart, nearestFirst } from '../../support/nearest.js';
import { expandParts, parseTemplate } from '../../support/uri-template.js';
import { parseUrl } from '../../support/url.js';
import type { Snapshot } from '../snapshot.js';

/** The rels of a document that a name stands for: as written, else as an expanded CURIE, else by their local part. */
export function matchRels(document: Document, wanted: string): string[] {
  const { byRel } = document.relations;
  if (byRel.has(wanted)) return [wanted];
  const rels = [...byRel.keys()];

  const lower = wanted.toLowerCase();
  const registered = wanted.includes(':') ? [] : rels.filter((rel) => rel.toLowerCase() === lower);
  if (registered.length > 0) return registered;

  const full = expandCurie(document, wanted) ?? wanted;
  const expanded = rels.filter((rel) => (expandCurie(document, rel) ?? rel) === full);
  if (expanded.length > 0) return expanded;

  const local = rels.filter((rel) => localPart(rel) === wanted);
  if (new Set(local.map((rel) => expandCurie(document, rel) ?? rel)).size <= 1) return local;
  const message = `"${wanted}" could be any of ${listed(local)}. Name the rel in full.`;
  throw new RelwayError('AMBIGUOUS_LINK', message, { url: document.source.url, available: local });
}

export function expandCurie(document: Document, rel: string): string | undefined {
  const colon = rel.indexOf(':');
  const href = colon > 0 ? document.curie(rel.slice(0, colon)) : undefined;
  if (href === undefined) return undefined;
  const reference = rel.slice(colon + 1);
  const template = href.includes('{') ? parseTemplate(href) : undefined;
  // A reference such as `orders/open` is part of the URI, not a value to escape.
  const parts = template?.map((part) =>
    typeof part !== 'string' && part.operator === '' ? { ...part, operator: '+' } : part,
  );
  const expanded = parts ? expandParts(parts, { rel: reference }) : href + reference;
  return parseUrl(expanded) ? expanded : (parseUrl(expanded, document.source.url)?.href ?? expanded);
}

export function relNotFound(snapshot: Snapshot, rel: string): RelwayError {
  const { url } = snapshot.visit.reply;
  const available = nearestFirst(rel, snapshot.document.relations.byRel.keys());
  const message = `There is no rel "${rel}" at ${url}. Its rels are: ${listed(available)}.`;
  return notHypermedia(snapshot, `the rel "${rel}"`) ?? new RelwayError('LINK_NOT_FOUND', message, { url, available });
}

/** A login page in place of a document must not pass for a document that merely lacks the control. */
export function notHypermedia({ document, visit }: Snapshot, wanted: string): RelwayError | undefined {
  if (!document.source.isOpaque) return undefined;
  const { url, status, headers } = visit.reply;
  const mediaType = essenceOf(headers['content-type']);
  const message = `${url} answered ${status} with ${mediaType || 'no media type'}, in which ${wanted} cannot be found.`;
  const details = { url, status, mediaType };
  return mediaType === 'text/html'
    ? new RelwayError('UNSUPPORTED_MEDIA_TYPE', `${message} It may be a login page, or not the API's address.`, details)
    : new RelwayError('UNSUPPORTED_MEDIA_TYPE', message, {
        ...details,
        remedy: 'formats',
        advice: 'The "formats" option adds readers.',
      });
}

export function isPagingRel(rel: string): boolean {
  return /^(?:next|prev|previous|first|last)$/i.test(rel);
}

/** The rels under which a document has items: those with an embedded resource or with several links, and `item`. */
export function listsOf(document: Document): string[] {
  const isList = ([rel, members]: [string, unknown[]]): boolean =>
    rel === 'item' || members.some((member) => member instanceof Document) || (members.length > 1 && !isPagingRel(rel));
  return [...document.relations.byRel].filter(isList).map(([rel]) => rel);
}
