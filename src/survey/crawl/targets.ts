import { type Action, expandTemplate, type Link, type Resource } from '../../index.js';
import { requiredVariables } from '../../support/href.js';
import { essenceOf, isJsonType } from '../../support/http-syntax.js';
import { parseTemplate, variablesOf } from '../../support/uri-template.js';
import { parseUrl, tryRequestUrl } from '../../support/url.js';
import { sortedSet } from '../lists.js';
import type { SkipReason } from '../map/model.js';
import type { Label, LinkTarget } from './sample.js';
import { looksLikeData } from './words.js';

/** What a crawl may read, and what it must keep out of the map. */
export interface Scope {
  trustedOrigins: ReadonlySet<string>;
  /** The media types besides JSON that a link may declare and still be followed. */
  mediaTypes: ReadonlySet<string>;
  redact(text: string): string;
}

/** Drops the API's own origin from a name that is a URL, so that the name is the same on every deployment. */
export function withoutOwnOrigin(name: string, { trustedOrigins }: Scope): string {
  const origin = /^https?:\/\/[^/?#]+/i.exec(name)?.[0];
  return origin && trustedOrigins.has(parseUrl(origin)?.origin ?? '') ? name.slice(origin.length) || '/' : name;
}

export function labelOf(classes: readonly string[], profile: string | undefined, scope: Scope): Label {
  return {
    classes: sortedSet(classes.filter((name) => !looksLikeData(name) || name.includes('://'))),
    profile: profile && scope.redact(withoutOwnOrigin(profile.replace(/\?[^#]*/, ''), scope)),
  };
}

/** Where an href leads when no variable is given. */
export function targetAt(href: string, base: string, label: Label, scope: Scope): LinkTarget {
  const variables = variablesOf(href);
  const required = variables.length > 0 ? requiredVariables(parseTemplate(href) ?? []) : [];
  const url = tryRequestUrl(variables.length > 0 ? expandTemplate(href) : href, base);
  const pattern = parseUrl(href.replace(/\{[?&#;][^}]*\}/g, '').replace(/\{(\/?)[^}]*\}/g, '$1*'), base);
  const isTrusted = pattern !== undefined && scope.trustedOrigins.has(pattern.origin);

  let skipReason: SkipReason | undefined;
  if (required.length > 0) skipReason = 'needs-values';
  else if (url === undefined) skipReason = pattern ? 'not-http' : 'broken';
  else if (!scope.trustedOrigins.has(new URL(url).origin)) skipReason = 'untrusted';
  return {
    url: skipReason ? undefined : url,
    skipReason,
    segments: isTrusted ? pattern.pathname.split('/').filter(Boolean) : undefined,
    variables,
    requiredVariables: required,
    label,
  };
}

const skipped = (target: LinkTarget, skipReason: SkipReason): LinkTarget => ({
  ...target,
  url: undefined,
  skipReason: target.skipReason ?? skipReason,
});

/** The rels of an HTML `<link>` that load a part of the page. They seldom declare a media type. */
const PAGE_ASSET = /^(?:stylesheet|shortcut|manifest|preconnect|(?:dns-)?prefetch|(?:module)?preload|(?:.+-)?icon)$/i;

export function targetOfLink(link: Link, base: string, scope: Scope): LinkTarget {
  const label = labelOf(link.classes, link.profile, scope);
  const target = { ...targetAt(link.href, base, label, scope), deprecation: link.deprecation };
  const type = essenceOf(link.type);
  if (typeof link.method === 'string' && link.method.toUpperCase() !== 'GET') return skipped(target, 'not-get');
  // An anchor may be a GET with an effect, such as logging out.
  if (link.element === 'a' || link.element === 'area') return skipped(target, 'html-page');
  if (link.element === 'link' && PAGE_ASSET.test(link.rel)) return skipped(target, 'not-hypermedia');
  return type && !isJsonType(type) && !scope.mediaTypes.has(type) ? skipped(target, 'not-hypermedia') : target;
}

/** A GET form is sent with the server's defaults, if that is all it needs. No other form is ever sent. */
export function targetOfAction(action: Action, source: Resource, scope: Scope): LinkTarget {
  const target = targetAt(action.href, source.url, labelOf([], undefined, scope), scope);
  if (action.method !== 'GET') return { ...target, url: undefined, skipReason: undefined };
  if (source.format === 'html') return skipped(target, 'html-page');
  try {
    return target.skipReason ? target : { ...target, url: action.prepare().url };
  } catch {
    return skipped(target, 'needs-values');
  }
}
