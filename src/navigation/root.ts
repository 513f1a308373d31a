import { callUser } from '../http/call-user.js';
import type { Cancellation } from '../http/cancellation.js';
import { invalidOption } from '../model/errors.js';
import { originOf, tryRequestUrl } from '../support/url.js';

/** Where an API starts: a URL, or a function that discovers it. */
export type RootLocation = string | URL | (() => string | URL | Promise<string | URL>);

/** The root's URL, and asking for it again when it comes from service discovery. */
export class Root {
  /** Undefined until discovery has answered. */
  url: string | undefined;
  origin: string | undefined;
  readonly #discover: (() => Promise<unknown>) | undefined;
  #pending: Promise<string> | undefined;
  #isUnreachable = false;

  constructor(location: RootLocation, timeout: number, lifetime: Cancellation) {
    if (typeof location === 'function') this.#discover = () => callUser('root', location, timeout, lifetime);
    else this.#adopt(location);
  }

  locate(cancellation: Cancellation): string | Promise<string> {
    if (!this.#discover || (this.url !== undefined && !this.#isUnreachable)) return this.url as string;
    this.#pending ??= this.#discover()
      .then((found) => this.#adopt(found))
      .catch((error: unknown) => {
        // The registry may be down while the service is back.
        if (this.url === undefined) throw error;
        return this.url;
      })
      .finally(() => {
        this.#pending = undefined;
        this.#isUnreachable = false;
      });
    return cancellation.race(this.#pending);
  }

  /** Makes the next `locate` ask again, unless it has already moved on from the URL that failed. */
  markUnreachable(failed: string): boolean {
    if (failed === this.url) this.#isUnreachable = true;
    return this.#discover !== undefined;
  }

  #adopt(location: unknown): string {
    const url = typeof location === 'string' || location instanceof URL ? tryRequestUrl(String(location)) : undefined;
    if (!url) throw invalidOption('root', 'must be an absolute http or https URL, or a function that gives one');
    this.url = url;
    this.origin = originOf(url);
    return url;
  }
}
