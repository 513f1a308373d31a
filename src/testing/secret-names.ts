import { looksSecret } from '../support/secrets.js';
import type { ChoiceField } from './record/choices.js';

const ALSO_SECRET = /[cx]srf|code[-_]?verifier|assertion$|(?:^|[-_.])(?:pass|pin|otp|sid)$/i;
// Names such as `token_type` and `passwordChangedAt` describe a secret without holding one, and a client may need them.
const ABOUT_A_SECRET =
  /(?:[-_.]|(?<=[a-z])(?=[A-Z]))(?:[Tt]ypes?|[Uu]r[il]|[Ee]ndpoint|[Cc]ount|[Nn]ame|[Tt]itle|[Ss]upported|[Ee]xpir\w+|[Aa]t|[Ii]n)$|^access-control-/;
const ANY_KEY = /^(?:(?:sort|cache|primary|foreign|partition|project|object)[-_])?key$/i;
const NOT_A_CREDENTIAL = /^\S{0,15}$|\s/;
// These names are everyday words too. Under one of them, a phrase such as "Opening keynote" is data.
const EVERYDAY_NAME = /^(?:session|signature|key|pass|pin)s?$/i;
const PHRASE = /^\p{L}\p{Ll}*[.,:]?(?: (?:\p{L}\p{Ll}*|\d{1,4})[.,:!?]?)+$/u;

/** Tells from the name of a header, parameter, field or property whether its value is a secret. */
export class SecretNames {
  readonly #secret: Set<string>;
  readonly #kept: Set<string>;
  /** The values that forms have offered, by the name of the field. */
  readonly #choices = new Map<string, Set<string>>();
  /** The fields whose choices are in another document, so that any of their values may be a choice. */
  readonly #withLinkedChoices = new Set<string>();

  /** `secret` and `kept` are the user's own lists, which outrank the rules here. */
  constructor(secret: readonly string[] = [], kept: readonly string[] = []) {
    this.#secret = new Set(secret.map((name) => name.toLowerCase()));
    this.#kept = new Set(kept.map((name) => name.toLowerCase()));
  }

  add(name: string): void {
    this.#secret.add(name.toLowerCase());
  }

  /** Notes the values that a form offers for a field. They are public, even if the field is named `session`. */
  addChoiceField({ name, texts, isLinked }: ChoiceField): void {
    const choices = this.#choices.get(name) ?? new Set();
    for (const text of texts) choices.add(text);
    this.#choices.set(name, choices);
    if (isLinked) this.#withLinkedChoices.add(name);
  }

  /** Whether a value is known to be no secret, whatever its name suggests. */
  isHarmless(name: string, value: string): boolean {
    if (this.#kept.has(name.toLowerCase())) return true;
    if (this.#secret.has(name.toLowerCase())) return false;
    const isChoice = this.#withLinkedChoices.has(name) || this.#choices.get(name)?.has(value);
    return isChoice || (EVERYDAY_NAME.test(name) && PHRASE.test(value));
  }

  /** In data, a bare `key` is far more often an identifier, such as `BUG-1`, than a credential. */
  isIdentifier(name: string, value: string): boolean {
    return ANY_KEY.test(name) && NOT_A_CREDENTIAL.test(value) && !this.#secret.has(name.toLowerCase());
  }

  has(name: string): boolean {
    if (this.#kept.has(name.toLowerCase())) return false;
    return (
      this.#secret.has(name.toLowerCase()) ||
      ((looksSecret(name) || ALSO_SECRET.test(name)) && !ABOUT_A_SECRET.test(name))
    );
  }
}
