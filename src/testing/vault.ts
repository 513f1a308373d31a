import { NONE } from '../support/values.js';

/** What stands for a secret. It needs no escaping in a URL, a header, a form or JSON. */
export const PLACEHOLDER = /__redacted_\d+__/;

const SHORTEST = 4;
// Taking every "admin" or "2024" out of a document would wreck it, and the gaps would spell the word.
const TOO_COMMON = /^(?:[A-Z]?[a-z]{1,8}|[A-Z]{1,8}|\d{1,8})$/;
const JWT = /\beyJ[\w-]{8,}\.[\w-]{2,}\.[\w.-]*[\w-]/g;
const CLIENTS_MARK = '[redacted]';

/** The secrets of one recording. Each gets a placeholder of its own, so that links that differed still differ. */
export class Vault {
  readonly #secretBySpelling = new Map<string, string>();
  readonly #searchedFor = new Set<string>();
  /** Thousands of signatures can share a start, but they have few lengths. */
  readonly #lengthsByStart = new Map<string, Set<number>>();
  readonly #placeholders = new Map<string, string>();
  readonly #released = new Set<string>();

  has(text: string): boolean {
    const secret = this.#secretBySpelling.get(text);
    return secret !== undefined && !this.#released.has(secret);
  }

  add(secret: string, isSearchedFor = !TOO_COMMON.test(secret)): void {
    if (secret.length < SHORTEST || this.#secretBySpelling.has(secret) || PLACEHOLDER.test(secret)) return;
    for (const spelling of spellingsOf(secret)) {
      if (this.#secretBySpelling.has(spelling)) continue;
      this.#secretBySpelling.set(spelling, secret);
      if (!isSearchedFor) continue;
      const start = spelling.slice(0, SHORTEST);
      this.#searchedFor.add(spelling);
      this.#lengthsByStart.set(start, (this.#lengthsByStart.get(start) ?? new Set<number>()).add(spelling.length));
    }
  }

  /** For a value that is no secret, although the client takes it for one. */
  release(value: string): void {
    this.#released.add(value);
  }

  /** Adds each JWT in a text, and whatever a client's `redact` would take out of it. */
  addFrom(text: string, redact: (text: string) => string): void {
    for (const [token] of text.matchAll(JWT)) this.add(token);
    const [first = '', ...rest] = redact(text).split(CLIENTS_MARK);
    let start = first.length;
    for (const [index, kept] of rest.entries()) {
      const end = index === rest.length - 1 ? text.length - kept.length : text.indexOf(kept, start + 1);
      const hidden = text.slice(start, end);
      // `redact` also hides parameters for their name alone, and names are judged elsewhere.
      if (redact(hidden) !== hidden) this.add(hidden);
      start = end + kept.length;
    }
  }

  placeholderFor(spelling: string): string {
    const secret = this.#secretBySpelling.get(spelling) ?? spelling;
    const placeholder = this.#placeholders.get(secret) ?? `__redacted_${this.#placeholders.size + 1}__`;
    this.#placeholders.set(secret, placeholder);
    return placeholder;
  }

  /** Replaces each secret in a text, however it is spelled there. */
  hideIn(text: string): string {
    if (this.#searchedFor.size === 0) return text;
    let result = '';
    let copied = 0;
    for (let at = 0; at <= text.length - SHORTEST; at++) {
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
    for (const length of this.#lengthsByStart.get(text.slice(at, at + SHORTEST)) ?? NONE) {
      const piece = text.slice(at, at + length);
      if (length > (longest?.length ?? 0) && this.#searchedFor.has(piece) && this.has(piece)) longest = piece;
    }
    return longest;
  }
}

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
