import type { Link } from '../model/controls.js';
import type { Warn } from '../model/warning.js';
import { checkNoVariables, expandHref, isBrokenTemplate, requiredVariables } from '../support/href.js';
import { expandParts, parseTemplate, variablesOf } from '../support/uri-template.js';
import { absoluteUrl, requestUrl } from '../support/url.js';
import type { Values } from '../support/values.js';
import { describeLink, isTemplated } from './link.js';
import type { WrittenLink } from './reader.js';
import type { Source } from './source.js';

// Every href of a response becomes a URL here, and `rewrite` and `linkBase` apply as it does.
// A URL that one of these functions gave must therefore not be passed to another.

export function absoluteHref({ url, links }: Source, href: string): string | undefined {
  return links ? links.link(href, url) : absoluteUrl(href, url);
}

/** An href as a caller sees it. A template stays as written, because it is expanded first and resolved second. */
export function publicHref(source: Source, href: string): string | undefined {
  if (variablesOf(href).length > 0) return href;
  return isBrokenTemplate(href) ? undefined : absoluteHref(source, href);
}

/** The public form of a link, with its href resolved. */
export function locateLink(source: Source, link: WrittenLink, warn: Warn): Link {
  const href = publicHref(source, link.href);
  if (href === undefined) warn('BROKEN_CONTROL', `The href of the link "${link.rel}" is no URL and no template.`);
  // RFC 9110 §4.2.4 forbids user information in an http URL.
  else if (/^https?:\/\/[^/?#]*@/.test(href))
    warn('SPEC_VIOLATION', `The link "${link.rel}" holds a user name or password, which is never sent.`);
  return describeLink(link, href ?? link.href);
}

export function linkAddress(source: Source, link: WrittenLink): string | undefined {
  const { href } = link;
  if (!isTemplated(link)) return isBrokenTemplate(href) ? undefined : absoluteHref(source, href);
  const template = parseTemplate(href);
  // Without its variable, `/orders/{id}` would name the collection.
  if (!template || requiredVariables(template).length > 0) return undefined;
  return absoluteHref(source, expandParts(template, {}));
}

export function hrefRequestUrl({ url: base, links }: Source, href: string, params?: Readonly<Values>): string {
  const expanded = params ? expandHref(href, params, base) : href;
  return requestUrl(links?.link(expanded, base) ?? expanded, base);
}

export function linkRequestUrl(source: Source, link: WrittenLink, params?: Readonly<Values>): string {
  if (params) return hrefRequestUrl(source, link.href, params);
  if (link.url === undefined) {
    const isTemplate = isTemplated(link);
    if (!isTemplate) checkNoVariables(link.href);
    link.url = hrefRequestUrl(source, link.href, isTemplate ? {} : undefined);
  }
  return link.url;
}
