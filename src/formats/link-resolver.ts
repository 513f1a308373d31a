import { invalidOption } from '../model/errors.js';
import { messageOf } from '../support/printable.js';
import { absoluteUrl, originOf, parseUrl, tryRequestUrl } from '../support/url.js';

/**
 * Where the addresses that a server writes really are: a map from URL prefixes to their replacements,
 * or a function that gives the URL to use. A function that gives `undefined` leaves the URL as it is.
 */
export type Rewrite = Readonly<Record<string, string>> | ((url: string) => string | URL | undefined);

/** What relative hrefs start from: the URL of their document (RFC 3986 §5.1), or the path of the API's root. */
export type LinkBase = 'document' | 'root';

/** Turns an href into an absolute URL, as the options `rewrite` and `linkBase` say. */
export interface LinkResolver {
  /** For an href in the document at `base`. Undefined if the href is no URL. */
  link(href: string, base: string): string | undefined;
  /** For a `Location` header, to which `linkBase` does not apply (RFC 9110 §10.2.2). */
  location(href: string, base: string): string | undefined;
}

export interface LinkOptions {
  rewrite?: Rewrite | undefined;
  linkBase?: LinkBase | undefined;
}

const AS_WRITTEN: LinkResolver = { link: absoluteUrl, location: absoluteUrl };

/** `rootUrl` is asked each time, since discovery may move the root. */
export function createLinkResolver(
  { rewrite, linkBase }: LinkOptions,
  rootUrl: () => string | undefined,
): LinkResolver {
  if (!rewrite && linkBase !== 'root') return AS_WRITTEN;
  const location = rewrite
    ? rewriting(typeof rewrite === 'function' ? checked(rewrite) : byPrefix(rewrite))
    : absoluteUrl;
  if (linkBase !== 'root') return { link: location, location };

  const link = (href: string, base: string): string | undefined => {
    const root = rootUrl();
    const isRootRelative = root !== undefined && originOf(root) === originOf(base) && isPathReference(href);
    if (!isRootRelative) return location(href, base);
    const directory = new URL(root).pathname.replace(/\/?$/, '/');
    // An href that starts with the root's path is whole already, and must not get that path twice.
    if (`${href}/`.startsWith(directory)) return location(href, base);
    return location(`./${href.replace(/^\//, '')}`, originOf(root) + directory);
  };
  return { link, location };
}

/** A reference that starts with a path: it has no scheme and no host, and is more than a query or a fragment. */
function isPathReference(href: string): boolean {
  return !/^(?:[a-z][a-z\d+.-]*:|\/\/|[?#]|\.\.?\/|$)/i.test(href);
}

function rewriting(rewrite: (url: string) => string): LinkResolver['location'] {
  const directoryOf = (url: string): string | undefined => parseUrl('.', url)?.href;
  return (href, base) => {
    const url = absoluteUrl(href, base);
    if (url === undefined || !/^https?:/.test(url)) return url;
    // An href such as `items` or `?page=2` inherits its document's path, which is the real one already.
    // If the rule would move that path too, rewriting the href would apply the rule a second time.
    const inheritsPath = !/^\s*(?:[a-z][a-z\d+.-]*:|\/)/i.test(href);
    return inheritsPath && directoryOf(rewrite(base)) !== directoryOf(base) ? url : rewrite(url);
  };
}

/** The longest prefix wins, and matches whole path segments only: `/api` is no prefix of `/apiary`. */
function byPrefix(prefixes: Readonly<Record<string, string>>): (url: string) => string {
  const normal = (prefix: string): string => (parseUrl(prefix)?.href ?? prefix).replace(/\/$/, '');
  const rules = Object.entries(prefixes)
    .map(([from, to]) => ({ from: normal(from), to: normal(to) }))
    .sort((a, b) => b.from.length - a.from.length);
  return (url) => {
    const rule = rules.find(({ from }) => url.startsWith(from) && '/?#'.includes(url.charAt(from.length)));
    if (!rule) return url;
    const rewritten = rule.to + url.slice(rule.from.length);
    return parseUrl(rewritten)?.href ?? rewritten;
  };
}

function checked(rewrite: (url: string) => unknown): (url: string) => string {
  return (url) => {
    let result: unknown;
    try {
      result = rewrite(url) ?? url;
    } catch (cause) {
      throw invalidOption('rewrite', `failed on ${url}: ${messageOf(cause)}`, cause);
    }
    if (result === url) return url;
    const text = typeof result === 'string' || result instanceof URL ? String(result) : undefined;
    if (tryRequestUrl(text) === undefined)
      throw invalidOption('rewrite', `must give an absolute http or https URL, and did not for ${url}`);
    return new URL(text as string).href;
  };
}
