import { Lru } from './lru.js';
import { isPlain, setOwn, type Values } from './values.js';

const HIDDEN = '[redacted]';
// Hiding every "a" or "12" would shred a message. Short passwords are still caught by their name in a URL.
const MIN_LENGTH = 4;
// A shorter cookie with an ordinary name is a preference, such as `true` or `en-GB`.
const MIN_COOKIE_LENGTH = 8;
const MAX_RECENT = 2048;

const ALWAYS_SECRET =
  /authorization|passw|passphrase|credential|(?:api|access|private|subscription)[-_]?key|(?:^|[-_])(?:auth|key|pwd|sig|jwt)$/i;
const PERHAPS_SECRET = /secret|token|cookie|signature|session/i;
// The next two match a name in kebab case. A whole word counts, so `secretary` and `tokenizer` do not.
const SECRET_WORD = /(?:secret|(?<!(?:page|next|continuation|sync)-?)token)(?:s|id|key|value|hash|code|string)?(?:-|$)/;
// These words have everyday meanings too, so they count only where no other noun follows, as in `signatureDish`.
const SECRET_LAST_WORD =
  /(?:cookies?|signature|session)(?:-?(?:id|identifier|[gu]uid|key|value|data|header|hash|code|jar|string|ticket|state|hmac|sha|rsa|ed|v))*-?$/;

/** Whether a header, parameter or field of this name usually holds a secret. */
export function looksSecret(name: string): boolean {
  if (ALWAYS_SECRET.test(name)) return name !== 'idempotency-key';
  if (!PERHAPS_SECRET.test(name)) return false;
  const words = name
    .replace(/([a-z])([A-Z])/g, '$1-$2')
    .toLowerCase()
    .replace(/[^a-z]+/g, '-');
  return SECRET_WORD.test(words) || SECRET_LAST_WORD.test(words);
}

/** The forms that a secret takes in a URL, a form body and JSON. */
function spellingsOf(secret: string): string[] {
  if (secret.length < MIN_LENGTH) return [];
  const inForm = new URLSearchParams({ v: secret }).toString().slice(2);
  return [secret, inForm, inForm.replaceAll('+', '%20'), JSON.stringify(secret).slice(1, -1)];
}

function secretsInHeaders(headers: Record<string, string>): string[] {
  return Object.entries(headers).flatMap(([name, value]) => {
    if (!looksSecret(name)) return [];
    return name === 'cookie' ? value.split(';').flatMap(secretsInCookie) : [value, value.replace(/^\w+ /, '')];
  });
}

function secretsInCookie(pair: string): string[] {
  const equals = pair.indexOf('=');
  const [name, value] = [pair.slice(0, equals).trim(), pair.slice(equals + 1).trim()];
  const isPreference = value.length < MIN_COOKIE_LENGTH && !looksSecret(name) && !/sid|sess/i.test(name);
  if (value === '') return [];
  return isPreference ? [pair.trim()] : [pair.trim(), value];
}

/** The text without the given secrets. */
export function hideValues(text: string, secrets: readonly string[]): string {
  return secrets.reduce((rest, secret) => (secret.length < MIN_LENGTH ? rest : rest.replaceAll(secret, HIDDEN)), text);
}

/** Knows the secrets that one client has handled, and takes them out of text. */
export class Secrets {
  /** From the client's own options. */
  readonly #permanent = new Set<string>();
  /** The credentials in use, by their role. No number of other secrets pushes one out. */
  readonly #live = new Map<string, string[]>();
  // Two lists, so that a run of passwords in forms does not push out the credentials in headers.
  readonly #recentValues = new Lru<true>(MAX_RECENT);
  readonly #recentCredentials = new Lru<true>(MAX_RECENT);

  /** Hides a value until many newer ones have come. */
  add(secret: string): void {
    this.#remember(secret, this.#recentValues);
  }

  /** Hides a value for the life of the client. */
  addPermanent(secret: string): void {
    for (const spelling of spellingsOf(secret)) this.#permanent.add(spelling);
  }

  /** Hides the credential that now has this role, such as `refresh token`. The one that it replaces fades out. */
  setLive(role: string, secret: string): void {
    const previous = this.#live.get(role) ?? [];
    if (previous[0] === secret) return;
    for (const spelling of previous) this.#recentCredentials.set(spelling, true);
    this.#live.set(role, spellingsOf(secret));
  }

  addHeaders(headers: Record<string, string>): void {
    for (const secret of secretsInHeaders(headers)) this.#remember(secret, this.#recentCredentials);
  }

  addPermanentHeaders(headers: Record<string, string>): void {
    for (const secret of secretsInHeaders(headers)) this.addPermanent(secret);
  }

  addField(name: string, value: string): void {
    this.add(value);
    if (value && value.length < MIN_LENGTH) this.add(new URLSearchParams([[name, value]]).toString());
  }

  #remember(secret: string, recent: Lru<true>): void {
    if (this.#permanent.has(secret) || recent.get(secret)) return;
    for (const spelling of spellingsOf(secret)) recent.set(spelling, true);
  }

  foundIn(text: string): string[] {
    const found: string[] = [];
    const lists = [this.#permanent, ...this.#live.values(), this.#recentCredentials.keys(), this.#recentValues.keys()];
    for (const list of lists) {
      for (const secret of list) if (text.includes(secret)) found.push(secret);
    }
    return found;
  }

  readonly redact = (text: string): string => {
    let result = text;
    for (const secret of this.foundIn(text).sort((a, b) => b.length - a.length))
      result = result.replaceAll(secret, HIDDEN);
    return result
      .replace(/(:\/\/[^\s/:@"]*:)[^\s/"]*@/g, `$1${HIDDEN}@`)
      .replace(/([?&]([\w.%-]{1,64})=)[^\s&#"\\]*[^\s&#"\\.,:)]/g, (pair, start: string, name: string) =>
        looksSecret(name) ? start + HIDDEN : pair,
      );
  };

  /** A copy with the secrets taken out of every string in it. */
  redactAll<T>(value: T): T {
    if (typeof value === 'string') return this.redact(value) as T;
    if (Array.isArray(value)) return value.map((member) => this.redactAll(member)) as T;
    if (!isPlain(value)) return value;
    const result: Values = {};
    for (const [key, member] of Object.entries(value)) setOwn(result, key, this.redactAll(member));
    return result as T;
  }
}
