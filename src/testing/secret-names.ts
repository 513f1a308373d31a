import { looksSecret } from '../support/secrets.js';

const ALSO_SECRET = /[cx]srf|code[-_]?verifier|assertion$|(?:^|[-_.])(?:pass|pin|otp|sid)$/i;
// `token_type` and `passwordChangedAt` tell about a secret, and a client may need them.
const ABOUT_A_SECRET =
  /(?:[-_.]|(?<=[a-z])(?=[A-Z]))(?:[Tt]ypes?|[Uu]r[il]|[Ee]ndpoint|[Cc]ount|[Nn]ame|[Tt]itle|[Ss]upported|[Ee]xpir\w+|[Aa]t|[Ii]n)$|^access-control-/;
const ANY_KEY = /^(?:(?:sort|cache|primary|foreign|partition|project|object)[-_])?key$/i;
const TOO_SHORT_FOR_A_KEY = /^\S{0,15}$|\s/;

/** Tells from the name of a header, parameter, field or property whether its value is a secret. */
export class SecretNames {
  readonly #secret: Set<string>;
  readonly #kept: Set<string>;

  constructor(secret: readonly string[] = [], kept: readonly string[] = []) {
    this.#secret = new Set(secret.map((name) => name.toLowerCase()));
    this.#kept = new Set(kept.map((name) => name.toLowerCase()));
  }

  add(name: string): void {
    this.#secret.add(name.toLowerCase());
  }

  isKept(name: string): boolean {
    return this.#kept.has(name.toLowerCase());
  }

  /** In data, a bare `key` is far more often an identifier, such as `BUG-1`, than a credential. */
  isIdentifier(name: string, value: string): boolean {
    return ANY_KEY.test(name) && TOO_SHORT_FOR_A_KEY.test(value) && !this.#secret.has(name.toLowerCase());
  }

  has(name: string): boolean {
    if (this.isKept(name)) return false;
    return (
      this.#secret.has(name.toLowerCase()) ||
      ((looksSecret(name) || ALSO_SECRET.test(name)) && !ABOUT_A_SECRET.test(name))
    );
  }
}
