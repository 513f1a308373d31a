import { Lru } from './lru.js';
import { isPlain, setOwn, type Values } from './values.js';

const HIDDEN = '[redacted]';
// Hiding every "a" or "12" would shred a message. Short passwords are still caught by their name in a URL.
const SHORTEST = 4;
const SECRET_NAME =
  /authorization|cookie|passw|passphrase|secret|credential|signature|session|(?:api|access|private|subscription)[-_]?key|(?<!(?:page|next|continuation|sync)[-_]?)token|(?:^|[-_])(?:auth|key|pwd|sig|jwt)$/i;

export function looksSecret(name: string): boolean {
  return SECRET_NAME.test(name) && name !== 'idempotency-key';
}

/** Knows the secrets that one client has handled, and takes them out of text. */
export class Secrets {
  readonly #lasting = new Set<string>();
  readonly #recent = new Lru<true>(512);

  /** `lasting` is for the client's own options; tokens and passwords that come and go are forgotten in time. */
  add(secret: string, lasting = false): void {
    if (secret.length < SHORTEST || this.#lasting.has(secret) || this.#recent.get(secret)) return;
    const inForm = new URLSearchParams({ v: secret }).toString().slice(2);
    for (const spelling of [secret, inForm, inForm.replaceAll('+', '%20'), JSON.stringify(secret).slice(1, -1)]) {
      if (lasting) this.#lasting.add(spelling);
      else this.#recent.set(spelling, true);
    }
  }

  addHeaders(headers: Record<string, string>, lasting = false): void {
    for (const [name, value] of Object.entries(headers)) {
      if (!looksSecret(name)) continue;
      const parts = name === 'cookie' ? value.split(';').map((pair) => pair.slice(pair.indexOf('=') + 1)) : [];
      for (const secret of [value, value.replace(/^\w+ /, ''), ...parts]) this.add(secret, lasting);
    }
  }

  addField(name: string, value: string): void {
    this.add(value);
    if (value && value.length < SHORTEST) this.add(new URLSearchParams([[name, value]]).toString());
  }

  foundIn(text: string): string[] {
    return [...this.#lasting, ...this.#recent.keys()].filter((secret) => text.includes(secret));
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
