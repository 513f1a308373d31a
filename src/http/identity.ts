import { looksSecret } from '../support/secrets.js';
import { parseUrl } from '../support/url.js';
import type { AuthContext, Scheme } from './auth/scheme.js';
import type { CacheOptions } from './cache/options.js';
import { namesIn } from './cache/variant.js';
import type { Exchange, Reply } from './exchange.js';

const NAMES_A_USER =
  /user(?!-agent)|tenant|account|customer|principal|impersonat|behalf|(?:^|[-_])(?:org|sudo|role|client[-_]?id)/i;

export interface IdentitySettings {
  scheme: Scheme | undefined;
  auth: AuthContext;
  /** With a `partition`, the user has said that the client acts for one user only, whatever middleware adds. */
  cache: Pick<CacheOptions, 'partition' | 'offline'>;
}

/** Tells whom a read goes out as, so that the cache and `share` give a reply only to the same user. */
export class Identity {
  /**
   * Middleware has added a credential. It runs below the cache, so from then on nobody can tell in advance whom a
   * read will go out as, and nothing is cached or shared.
   */
  isHidden = false;
  readonly #settings: IdentitySettings;
  readonly #listeners = new Set<() => void>();

  constructor(settings: IdentitySettings) {
    this.#settings = settings;
  }

  /** Stands for the credential of the client's `auth`. Undefined while that has yet to be fetched. */
  current(): string | undefined {
    const { scheme } = this.#settings;
    return scheme ? (scheme.identity ?? scheme.current()?.value) : '';
  }

  /** Like `current`, for one request. It fetches the credential if it must. */
  of({ redirectedBy, cancellation }: Exchange): string | Promise<string> {
    const { scheme, auth } = this.#settings;
    // A request that an untrusted origin has redirected to a trusted one goes out with no credential.
    if (!scheme || redirectedBy !== undefined) return '';
    return this.current() ?? cancellation.race(scheme.renew(auth)).then(({ value }) => value);
  }

  /** Takes note of what middleware has done to a request. */
  noteChanges(original: Exchange, changedHeaders: readonly string[], url: string): void {
    if (this.isHidden || this.#settings.cache.partition !== undefined || original.method !== 'GET') return;
    if (!changedHeaders.some(isCredential) && !addsCredential(original.url, url)) return;
    this.isHidden = true;
    for (const listener of this.#listeners) listener();
  }

  /** Calls the listener when the identity becomes hidden. Returns the function that unsubscribes. */
  onHidden(listener: () => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  /** Whether `Vary` names a header that middleware may set differently for the next request. RFC 9111 §4.1. */
  mayDependOnMiddleware({ headers, middlewareHeaders, sentAs }: Reply, request: Exchange): boolean {
    if (middlewareHeaders === undefined) return false;
    const { partition, offline } = this.#settings.cache;
    const hasPartition = partition !== undefined;
    return namesIn(headers.vary).some((name) => {
      if (middlewareHeaders.includes(name)) return !(hasPartition && isCredential(name));
      // Middleware that let this request go out anonymously may give the next one a credential.
      // An offline cache keeps the reply all the same, or it would be of no use with such a server.
      const isAnonymous = sentAs === undefined && request.trusted && request.headers[name] === undefined;
      return name === 'authorization' && isAnonymous && !hasPartition && !offline;
    });
  }
}

function isCredential(name: string): boolean {
  return looksSecret(name) || NAMES_A_USER.test(name);
}

function addsCredential(originalUrl: string, url: string): boolean {
  if (url === originalUrl) return false;
  const original = parseUrl(originalUrl)?.searchParams;
  const query = [...(parseUrl(url)?.searchParams ?? [])];
  return query.some(([name, value]) => isCredential(name) && !original?.getAll(name).includes(value));
}
