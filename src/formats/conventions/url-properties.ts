import { parseTemplate } from '../../support/uri-template.js';
import { originOf, pathOf } from '../../support/url.js';
import type { Values } from '../../support/values.js';
import { absoluteHref } from '../hrefs.js';
import type { Convention, Scope } from './convention.js';
import { isPath, isUrl } from './reference.js';

/** Other spellings of `next`, such as Laravel's `next_page_url` and Azure's `nextLink`. */
const NEXT_PAGE = /^next_?(?:page(?:_?(?:url|uri|link))?|url|uri|link)$/i;

/** Absolute URLs as properties, as Django REST Framework writes them, and GitHub's `*_url` templates. */
export const urlProperties: Convention = {
  applies: () => true,

  self(scope) {
    const { self, url, href } = scope.data;
    return [self, url, href].filter(isUrl).find((candidate) => isOwnUrl(candidate, scope));
  },

  relations(scope, found) {
    // `@context`, `$schema` and OData's annotations name vocabularies, and not resources of the API.
    const properties = found.unclaimed().filter(([key]) => !/^\$|@/.test(key));
    const self = scope.isPlain ? urlProperties.self?.(scope) : undefined;
    const isOwn = (key: string, value: unknown): boolean => value === self && (key === 'url' || key === 'href');

    for (const [key, value] of properties) {
      if (found.has(key) || isOwn(key, value)) continue;
      const hasSuffix = /._url$/.test(key);
      const stem = hasSuffix ? key.slice(0, -'_url'.length) : key;
      const rel = found.has(stem) || isUrl(scope.data[stem]) ? key : stem;
      // Siren and HAL have a way to name the next page, so a property of that name is something else.
      if (rel === 'next' && !scope.isPlain) continue;
      if (hasSuffix && isTemplate(value)) found.property(rel, value, { templated: true });
      else if (isUrl(value)) found.property(rel, value);
      else if (Array.isArray(value) && value.every(isUrl)) for (const href of value) found.property(rel, href);
    }

    const next = properties.find(([key, value]) => NEXT_PAGE.test(key) && isUrl(value));
    if (next && scope.isPlain && !scope.parent && !found.has('next')) found.link('next', next[1] as string);
  },
};

function isTemplate(value: unknown): value is string {
  return (isUrl(value) || isPath(value)) && value.includes('{') && parseTemplate(value) !== undefined;
}

/**
 * Whether a `url` is the object's own, and not that of something it describes, as a bookmark's or a webhook's is.
 * A wrong answer would send a write elsewhere, so the URL must be on this origin and fit the object or its page.
 */
function isOwnUrl(href: string, { data, source, parent }: Scope): boolean {
  const url = absoluteHref(source, href);
  if (url === undefined || originOf(url) !== originOf(source.url)) return false;
  // For a member with no id, the URL is all that identifies it, unless it is only that of the page.
  if (parent && data.id === undefined) return trimmedPath(url) !== trimmedPath(source.url);
  const segments = segmentsOf(url);
  const here = segmentsOf(source.url);
  const isUnderHere = here.every((segment, index) => segments[index] === segment);
  if (isUnderHere && segments.length === here.length) return !parent;
  if (!namesItsObject(segments.at(-1) ?? '', data)) {
    // With an id that its URL lacks, only a place right under the collection speaks for the URL.
    return isUnderHere && here.length > 0 && segments.length === here.length + 1;
  }
  // `/bookmarks/3` may hold the URL of `/posts/3`, so a fetched object's own URL cannot be a sibling of another kind.
  return parent !== undefined || segments.at(-1) !== here.at(-1) || segments.at(-2) === here.at(-2);
}

function trimmedPath(url: string): string {
  const path = pathOf(url);
  return path.endsWith('/') ? path.slice(0, -1) : path;
}

function segmentsOf(url: string): string[] {
  return pathOf(url).split('/').filter(Boolean);
}

const IDENTIFIERS = ['id', 'pk', 'uuid', 'slug', 'key', 'number', 'login', 'username', 'name', 'sha'];

function namesItsObject(segment: string, data: Values): boolean {
  const stem = segment.replace(/\.json$/, '');
  return IDENTIFIERS.some((key) => data[key] !== undefined && String(data[key]) === stem);
}
