import { NONE } from '../../support/values.js';
import { PLACEHOLDER, placeholder } from '../placeholder.js';

const MIN_LENGTH = 4;
// A secret such as "admin" or "2024" is not searched for. Replacing it everywhere would damage the documents, and a
// reader could guess it from the places where it is missing.
const COMMON_WORD = /^(?:[A-Z]?[a-z]{1,8}|[A-Z]{1,8}|\d{1,8})$/;
const JWT = /\beyJ[\w-]{8,}\.[\w-]{2,}\.[\w.-]*[\w-]/g;
const REDACTED_BY_CLIENT = '[redacted]';

/** The secrets of one recording. Each gets a placeholder of its own, so that links that differed still differ. */
export class SecretStore {
  readonly #secretBySpelling = new Map<string, string>();
  readonly #searchedFor = new Set<string>();
  /** The lengths of the secrets with each start. Thousands of signatures may share a start, but have few lengths. */
  readonly #lengthsByStart = new Map<string, Set<number>>();
  readonly #placeholders = new Map<string, string>();
  readonly #harmless = new Set<string>();

  has(text: string): boolean {
    const secret = this.#secretBySpelling.get(text);
    return secret !== undefined && !this.#harmless.has(secret);
  }

  /** Adds a secret. Unless it is a common word, `hideIn` replaces it wherever it occurs. */
  add(secret: string, { isSearchedFor = !COMMON_WORD.test(secret) } = {}): void {
    if (secret.length < MIN_LENGTH || this.#secretBySpelling.has(secret) || PLACEHOLDER.test(secret)) return;
    for (const spelling of spellingsOf(secret)) {
      if (this.#secretBySpelling.has(spelling)) continue;
      this.#secretBySpelling.set(spelling, secret);
      if (!isSearchedFor) continue;
      const start = spelling.slice(0, MIN_LENGTH);
      this.#searchedFor.add(spelling);
      this.#lengthsByStart.set(start, (this.#lengthsByStart.get(start) ?? new Set<number>()).add(spelling.length));
    }
  }

  /** Stops treating a value as a secret, whether it was added before or is added later. */
  markHarmless(value: string): void {
    this.#harmless.add(value);
  }

  /** Adds each JWT in a text, and whatever a client's `redact` would take out of it. */
  addFrom(text: string, redact: (text: string) => string): void {
    for (const [token] of text.matchAll(JWT)) this.add(token);
    const [first = '', ...rest] = redact(text).split(REDACTED_BY_CLIENT);
    let start = first.length;
    for (const [index, kept] of rest.entries()) {
      const end = index === rest.length - 1 ? text.length - kept.length : text.indexOf(kept, start + 1);
      const hidden = text.slice(start, end);
      // `redact` also hides a parameter for its name alone. Such a value is skipped, as `SecretNames` judges names.
      if (redact(hidden) !== hidden) this.add(hidden);
      start = end + kept.length;
    }
  }

  placeholderFor(spelling: string): string {
    const secret = this.#secretBySpelling.get(spelling) ?? spelling;
    const text = this.#placeholders.get(secret) ?? placeholder(this.#placeholders.size + 1);
    this.#placeholders.set(secret, text);
    return text;
  }

  /** Replaces each secret in a text, however it is spelled there. */
  hideIn(text: string): string {
    if (this.#searchedFor.size === 0) return text;
    let result = '';
    let copied = 0;
    for (let at = 0; at <= text.length - MIN_LENGTH; at++) {
      const found = this.#longestAt(text, at);
      if (!found) continue;
      result += text.slice(copied, at) + this.placeholderFor(found);
      copied = at + found.length;
      at = copied - 1;
    }
    return result + text.slice(copied);
  }

  #longestAt(text: string, at: number): string | undefined {
    let longest: string | undefined;
    for (const length of this.#lengthsByStart.get(text.slice(at, at + MIN_LENGTH)) ?? NONE) {
      const piece = text.slice(at, at + length);
      if (length > (longest?.length ?? 0) && this.#searchedFor.has(piece) && this.has(piece)) longest = piece;
    }
    return longest;
  }
}

/** A secret as it is, and as it is escaped in a URL, a form, JSON and HTML. */
function spellingsOf(secret: string): string[] {
  if (/^[\w.-]+$/.test(secret)) return [secret];
  const bytes = Buffer.from(secret);
  const inForm = new URLSearchParams({ v: secret }).toString().slice(2);
  const inUrl = [inForm, inForm.replaceAll('+', '%20'), encodeURIComponent(String(bytes)), encodeURI(String(bytes))];
  const inJson = JSON.stringify(secret).slice(1, -1);
  return [
    secret,
    ...inUrl.flatMap((text) => [text, text.replace(/%\w\w/g, (byte) => byte.toLowerCase())]),
    inJson,
    inJson.replaceAll('/', '\\/'),
    secret.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;').replaceAll('"', '&quot;'),
    bytes.toString('latin1'),
  ];
}
