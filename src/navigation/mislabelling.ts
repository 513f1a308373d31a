import { Lru } from '../support/lru.js';

const MAX_ORIGINS = 1000;

/**
 * The media types that origins have put on bodies which did not fit them. Spring Boot labels plain JSON with the first
 * `+json` type of `Accept`, and sends real hypermedia once the types that it does not know are left out.
 */
export class Mislabelling {
  readonly #origins = new Lru<{ types: readonly string[]; accept: string }>(MAX_ORIGINS);
  readonly #acceptWithout: (types: readonly string[]) => string;

  constructor(acceptWithout: (types: readonly string[]) => string) {
    this.#acceptWithout = acceptWithout;
  }

  /** The `Accept` for an origin, if it needs one of its own. */
  acceptFor(origin: string): string | undefined {
    return this.#origins.get(origin)?.accept;
  }

  /** Leaves a type out of an origin's `Accept`, and says whether that differs from the `Accept` that was sent. */
  learn(origin: string, mediaType: string, sent: string | undefined): boolean {
    const known = this.#origins.get(origin)?.types ?? [];
    const usual = this.#acceptWithout([]);
    if (!mediaType.endsWith('+json') || !(sent ?? usual).includes(mediaType)) return false;
    const types = known.includes(mediaType) ? known : [...known, mediaType];
    return this.#origins.set(origin, { types, accept: this.#acceptWithout(types) }).accept !== (sent ?? usual);
  }
}
