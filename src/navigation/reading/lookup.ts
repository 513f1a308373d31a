import { toText } from '../../formats/coerce.js';
import { Document } from '../../formats/document.js';
import { expandCurie, matchRels, membersOf } from '../../formats/rels.js';
import type { Link } from '../../model/controls.js';
import { hasCode, RelwayError } from '../../model/errors.js';
import { aString } from '../../support/checks.js';
import { parseUrl, tryRequestUrl } from '../../support/url.js';
import { embeddedVisit, type Snapshot } from '../snapshot.js';
import type { RelStep } from '../step.js';
import { relNotFound } from './rels.js';
import { atIndex, findCandidates, onlyOne, satisfies } from './select.js';

// What a Resource can answer with no request.

export function hasRel(document: Document, rel: string): boolean {
  try {
    return matchRels(document, rel).length > 0;
  } catch (error) {
    // `follow` would not find it under this name either.
    if (hasCode(error, 'AMBIGUOUS_LINK')) return false;
    throw error;
  }
}

export function linkTo(snapshot: Snapshot, step: RelStep): Link {
  const { document } = snapshot;
  const { where } = step;
  const candidates = findCandidates(document, step).filter((one) => !where || satisfies(one.embedded, one, where));
  const { link, embedded } = onlyOne(atIndex(candidates, step), snapshot, step);
  if (link) return document.describe(link);
  const self = embedded?.selfLink;
  if (self) return document.describe({ ...self, rel: matchRels(document, step.rel)[0] as string });
  throw new RelwayError(
    'INVALID_LINK',
    `The embedded "${step.rel}" has no self link. Read it with embedded() or follow().`,
  );
}

export function embeddedIn<T>(
  { document, visit: parent }: Snapshot,
  rel: string | undefined,
  wrap: (item: Snapshot) => T,
): T[] {
  if (rel !== undefined) aString(rel, 'rel');
  const visit = embeddedVisit(parent, rel === undefined ? parent.trail : [...parent.trail, { rel }]);
  const items: T[] = [];
  for (const member of rel === undefined ? document.embedded : membersOf(document, rel)) {
    if (member instanceof Document) items.push(wrap({ document: member, visit }));
  }
  return items;
}

export function docsOf(snapshot: Snapshot, wanted: string): string | undefined {
  aString(wanted, 'rel');
  const { document } = snapshot;
  const [rel] = matchRels(document, wanted);
  if (rel === undefined) throw relNotFound(snapshot, wanted);
  const named = expandCurie(document, rel) ?? rel;
  if (tryRequestUrl(named)) return named;
  const [{ link, embedded } = {}] = findCandidates(document, { rel });
  const profileLink = embedded?.relations.links.find((one) => one.rel === 'profile');
  const profile = toText(link?.attributes.profile) ?? profileLink?.href;
  return profile === undefined ? undefined : parseUrl(profile, document.source.url)?.href;
}
