import { RelwayError } from '../model/errors.js';

/** An href made absolute, or undefined if it is no URL. */
export function absoluteUrl(href: string, base: string): string | undefined {
  return withoutParsing(href, base) ?? parseUrl(href, base)?.href;
}

export function parseUrl(href: string, base?: string): URL | undefined {
  try {
    // A base is parsed even when the href has no use for it.
    return new URL(href, href.startsWith('https://') || href.startsWith('http://') ? undefined : base);
  } catch {
    return undefined;
  }
}

// A path and query that a URL parser would leave as they are: no escapes to add, and no dot segments.
const PLAIN_PATH = /^(?:\/(?![./])[\w\-~.,:@+=]*)+(?:\?[\w\-~.,:@+=&%/]*)?$/;
let lastOrigin = '';

/** Most links are plain paths on an origin that has just been parsed, and parsing is a tenth of a hop's cost. */
function withoutParsing(href: string, base: string | undefined): string | undefined {
  if (href.length > 2000 || lastOrigin === '') return undefined;
  if (href[0] !== '/')
    return href.startsWith(lastOrigin) && PLAIN_PATH.test(href.slice(lastOrigin.length)) ? href : undefined;
  return base?.startsWith(lastOrigin) && base[lastOrigin.length] === '/' && PLAIN_PATH.test(href)
    ? lastOrigin + href
    : undefined;
}

/** The URL to request for an href: absolute, http or https, with no fragment and no user name or password. */
export function requestUrl(href: string, base?: string): string {
  const plain = withoutParsing(href, base);
  if (plain !== undefined) return plain;
  const url = parseUrl(href, base);
  if (!url) throw new RelwayError('INVALID_LINK', `"${href}" is not a URL, so it cannot be followed.`);
  if (url.protocol !== 'http:' && url.protocol !== 'https:') {
    throw new RelwayError('INVALID_LINK', `Only http and https links are followed, and ${url.href} is neither.`, {
      url: url.href,
    });
  }
  if (url.username || url.password) url.username = url.password = '';
  lastOrigin = originOf(url.href);
  return before('#', url.href);
}

/** Like `requestUrl`, for an href that may be missing or unusable. */
export function tryRequestUrl(href: string | undefined, base?: string): string | undefined {
  try {
    return href === undefined ? undefined : requestUrl(href, base);
  } catch {
    return undefined;
  }
}

/** The origin of a URL that `requestUrl` gave, without parsing it again. */
export function originOf(url: string): string {
  return url.slice(0, url.indexOf('/', 8));
}

/** The path of an absolute URL, as it is written. */
export function pathOf(url: string): string {
  return before('#', before('?', url)).slice(originOf(url).length);
}

/** A relative href for `url` without its query, or for `child` under its path. It inherits all else from `url`. */
export function hrefWithin(url: string, child?: string): string {
  const path = pathOf(url);
  const own = `./${path.slice(path.lastIndexOf('/') + 1)}`;
  if (child === undefined) return own;
  // A server that ends its collection's path with a slash ends its members' paths with one too.
  return path.endsWith('/') ? `${own}${encodeURIComponent(child)}/` : `${own}/${encodeURIComponent(child)}`;
}

export function before(separator: string, text: string): string {
  const end = text.indexOf(separator);
  return end < 0 ? text : text.slice(0, end);
}

/** Adds pairs to a query, replacing those of the same name and leaving the others as the server spelled them. */
export function withQuery(url: string, pairs: [string, string][]): string {
  if (pairs.length === 0) return url;
  const path = before('?', url);
  const replaced = new Set(pairs.map(([name]) => name));
  const kept = url
    .slice(path.length + 1)
    .split('&')
    .filter((pair) => pair && !replaced.has([...new URLSearchParams(pair).keys()][0] ?? ''));
  const added = new URLSearchParams(pairs).toString().replaceAll('+', '%20');
  return `${path}?${[...kept, added].join('&')}`;
}
