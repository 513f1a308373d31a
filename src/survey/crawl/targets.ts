import { type Action, expandTemplate, type Link } from '../../index.js';
import { requiredVariables } from '../../support/href.js';
import { essenceOf, isJsonType } from '../../support/http-syntax.js';
import { parseTemplate, variablesOf } from '../../support/uri-template.js';
import { parseUrl, tryRequestUrl } from '../../support/url.js';
import { sortedSet } from '../lists.js';
import type { SkipReason } from '../map/model.js';
import type { Label, Target } from './sample.js';
import { looksLikeData } from './words.js';

/** What reading a resource needs to know of the crawl. */
export interface Site {
  trustedOrigins: ReadonlySet<string>;
  /** The media types of the user's own formats. */
  mediaTypes: ReadonlySet<string>;
  redact(text: string): string;
}

/** A name that is a URL on the API's own origin is the same name on every deployment. */
export function withoutOwnOrigin(name: string, { trustedOrigins }: Site): string {
  const origin = /^https?:\/\/[^/?#]+/i.exec(name)?.[0];
  return origin && trustedOrigins.has(parseUrl(origin)?.origin ?? '') ? name.slice(origin.length) || '/' : name;
}

export function labelOf(classes: readonly string[], profile: string | undefined, site: Site): Label {
  return {
    classes: sortedSet(classes.filter((name) => !looksLikeData(name) || name.includes('://'))),
    profile: profile && site.redact(withoutOwnOrigin(profile.replace(/\?[^#]*/, ''), site)),
  };
}

/** Where an href leads when no variable is given. */
export function targetAt(href: string, base: string, label: Label, site: Site): Target {
  const variables = variablesOf(href);
  const required = variables.length > 0 ? requiredVariables(parseTemplate(href) ?? []) : [];
  const url = tryRequestUrl(variables.length > 0 ? expandTemplate(href) : href, base);
  const pattern = parseUrl(href.replace(/\{[?&#;][^}]*\}/g, '').replace(/\{(\/?)[^}]*\}/g, '$1*'), base);
  const isTrusted = pattern !== undefined && site.trustedOrigins.has(pattern.origin);

  let obstacle: SkipReason | undefined;
  if (required.length > 0) obstacle = 'needs-values';
  else if (url === undefined) obstacle = pattern ? 'not-http' : 'broken';
  else if (!site.trustedOrigins.has(new URL(url).origin)) obstacle = 'untrusted';
  return {
    url: obstacle ? undefined : url,
    obstacle,
    segments: isTrusted ? pattern.pathname.split('/').filter(Boolean) : undefined,
    variables,
    requiredVariables: required,
    label,
  };
}

const blocked = (target: Target, obstacle: SkipReason): Target => ({
  ...target,
  url: undefined,
  obstacle: target.obstacle ?? obstacle,
});

export function linkTarget(link: Link, base: string, site: Site): Target {
  const label = labelOf(link.classes, link.profile, site);
  const target = { ...targetAt(link.href, base, label, site), deprecation: link.deprecation };
  const type = essenceOf(link.type);
  if (typeof link.method === 'string' && link.method.toUpperCase() !== 'GET') return blocked(target, 'not-get');
  return type && !isJsonType(type) && !site.mediaTypes.has(type) ? blocked(target, 'not-hypermedia') : target;
}

/** A GET form is sent with the server's defaults, if that is all it needs. No other form is ever sent. */
export function actionTarget(action: Action, base: string, site: Site): Target {
  const target = targetAt(action.href, base, labelOf([], undefined, site), site);
  if (action.method !== 'GET') return { ...target, url: undefined, obstacle: undefined };
  try {
    return target.obstacle ? target : { ...target, url: action.prepare().url };
  } catch {
    return blocked(target, 'needs-values');
  }
}
