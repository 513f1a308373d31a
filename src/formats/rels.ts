import { RelwayError } from '../model/errors.js';
import { listed, localPart } from '../support/nearest.js';
import { expandParts, parseTemplate } from '../support/uri-template.js';
import { parseUrl } from '../support/url.js';
import type { Document, Relations } from './document.js';
import type { DocumentForm, WrittenLink } from './reader.js';

/** The rels that a name stands for. Conventions are asked only when no declared rel matches. */
export function matchRels(document: Document, wanted: string): string[] {
  const declared = matchIn(document, document.relations, wanted);
  if (declared.length > 0) return declared;
  const all = document.allRelations;
  if (all === document.relations) return [];
  const inferred = matchIn(document, all, wanted);
  if (inferred.length > 0 || !wanted.endsWith('_url')) return inferred;
  // The property `repos_url` gives the rel `repos`, and its own name finds that too.
  const stem = wanted.slice(0, -'_url'.length);
  return document.scope?.data[wanted] && all.byRel.has(stem) ? [stem] : [];
}

/** Everything linked or embedded under a name. */
export function membersOf(document: Document, wanted: string): (WrittenLink | Document)[] {
  const under = (rel: string): (WrittenLink | Document)[] =>
    document.relations.byRel.get(rel) ?? document.allRelations.byRel.get(rel) ?? [];
  const rels = matchRels(document, wanted);
  return rels.length === 1 ? under(rels[0] as string) : [...new Set(rels.flatMap(under))];
}

/** A name matches as written, else without regard to case, else as an expanded CURIE, else by a rel's local part. */
function matchIn(document: Document, { byRel }: Relations, wanted: string): string[] {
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

/** The form of that name, or else the only one that has the name as an alias. */
export function formNamed({ forms }: Document, name: string): DocumentForm | undefined {
  const named = forms.find((form) => form.name === name);
  const aliased = named ? [] : forms.filter(({ aliases }) => aliases?.includes(name));
  return named ?? (aliased.length === 1 ? aliased[0] : undefined);
}
