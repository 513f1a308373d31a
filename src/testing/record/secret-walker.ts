import { essenceOf } from '../../support/http-syntax.js';
import { asUtf8, FORM, formDecoded, isJsonText, joinParts, partsOf, textOf } from '../body.js';
import { type Attempt, contentTypeOf, type Message, mapHeaders } from '../message.js';
import { PLACEHOLDER } from '../placeholder.js';
import type { SecretNames } from '../secret-names.js';
import { rewriteJson, type Token } from './rewrite-json.js';

/** Is called for each thing that a walk finds. `text` and `secret` return what is to replace it. */
interface Visitor {
  /** Any text, which may have a secret in it. */
  text(text: string): string;
  /** A value that its name or place marks as secret. One that `isLocal` is too ordinary to search for elsewhere. */
  secret(value: string, options: { isLocal: boolean }): string;
  /** Whether a value has been found to be a secret somewhere else. */
  isKnown?(value: string): boolean;
  /** A value that a request sends, and that is no secret whatever its name suggests. */
  harmless?(value: string): void;
}

const PARAMETER = /([?&#;])([\w.%[\]-]{1,64})=([^\s?&#"'<>{}\\]+)/g;
const FORM_PAIR = /(?<=^|&)([^&=]*)=([^&]*)/g;
// A line of a text/plain form, an XML element, and an HTML input.
const NAMED_IN_TEXT = [
  /^(([\w.[\]-]{1,64})=)(.+)/gm,
  /(<(?:\w{1,64}:)?([\w.-]{1,64})>)([^<]+)(?=<\/)/g,
  /(\sname="([^"]{1,64})"[^<>]{0,200}?\s(?:value|content)=")([^"]+)/g,
];
const USER_INFO = /(:\/\/[^\s/:@"]*:)([^\s/"]+)(?=@)/g;
const COOKIE = /(?<=^|;\s*)([^=;\s]+=)?([^;\s][^;]*)/g;
const SET_COOKIE = /(?<=^|,\s?)([^=;,\s]+=)([^;]*?)(?=;|,\s?[^=;,\s]+=|$)/g;
const LINK = /^(?:https?:\/\/|\/[a-z][a-z\d-]*(?:[/?{]|$))/;
// A number under any other name, such as `sessions`, is far more often a count.
const SECRET_EVEN_AS_A_NUMBER = /(?:passw\w*|secret|token|pin|otp)$/i;
const ONLY_A_PLACEHOLDER = new RegExp(`^${PLACEHOLDER.source}$`);

/** Walks through every place of a request and its response where a secret can stand. */
export class SecretWalker {
  readonly #names: SecretNames;
  readonly #visitor: Visitor;
  #isInRequest = false;

  constructor(names: SecretNames, visitor: Visitor) {
    this.#names = names;
    this.#visitor = visitor;
  }

  walk(attempt: Attempt): Attempt {
    const { request, response, failure } = attempt;
    this.#isInRequest = true;
    const sent = { ...request, url: this.#text(request.url), ...this.#message(request) };
    this.#isInRequest = false;
    return {
      ...attempt,
      request: sent,
      response: response && { ...response, ...this.#message(response) },
      failure: failure && { ...failure, message: this.#text(failure.message) },
    };
  }

  #message(message: Message): Message {
    const headers = mapHeaders(message.headers, (value, name) => this.#header(name, value));
    const type = contentTypeOf(message);
    const body = this.#body(message.body, type);
    if (body === message.body) return { headers, body };
    if (type) headers['content-type'] = asUtf8(type);
    if (headers['content-length']) headers['content-length'] = String(body.length);
    return { headers, body };
  }

  #header(name: string, value: string): string {
    if (name === 'content-type') return value;
    if (!this.#names.has(name)) return this.#value(name, value);
    if (name === 'cookie' || name === 'set-cookie') {
      return value.replace(name === 'cookie' ? COOKIE : SET_COOKIE, (_, start: string = '', content: string) => {
        // A short cookie with a plain name, such as `locale=en-US`, is a setting whose value may also occur in data.
        const isSetting = content.length < 16 && !this.#names.has(start.slice(0, -1));
        return start + this.#secret(content, { isLocal: isSetting });
      });
    }
    const scheme = name.endsWith('authorization') ? (/^[\w-]+ +/.exec(value)?.[0] ?? '') : '';
    return scheme + this.#secret(value.slice(scheme.length));
  }

  /** Returns the same Buffer if nothing has changed. Text that has changed is encoded as UTF-8. */
  #body(bytes: Buffer, type: string, name = ''): Buffer {
    const parts = partsOf(bytes, type);
    if (parts) {
      const changed = parts.map((part) => ({
        ...part,
        head: this.#visitor.text(part.head),
        bytes: this.#body(part.bytes, part.type, part.name),
      }));
      return joinParts(changed, type);
    }
    const text = textOf(bytes, type);
    const before = text ?? bytes.toString('latin1');
    if (this.#isInRequest && this.#names.isHarmless(name, before)) this.#visitor.harmless?.(before);
    let after: string;
    if (this.#names.has(name) && !this.#names.isHarmless(name, before)) after = this.#secret(before);
    else if (text === undefined) after = this.#visitor.text(before);
    else after = this.#textBody(text, essenceOf(type), name);
    return after === before ? bytes : Buffer.from(after, text === undefined ? 'latin1' : 'utf8');
  }

  #textBody(text: string, essence: string, name: string): string {
    if (isJsonText(text)) return rewriteJson(text, (token) => this.#token(token));
    if (essence === FORM)
      return text.replace(FORM_PAIR, (_, key: string, value: string) => `${key}=${this.#encoded(key, value)}`);
    const hideNamed = (whole: string, start: string, key: string, value: string): string =>
      this.#isSecret(key, value) ? start + this.#secret(value) : whole;
    return NAMED_IN_TEXT.reduce((result, pattern) => result.replace(pattern, hideNamed), this.#value(name, text));
  }

  #token({ kind, text, key, container }: Token): string {
    if (kind === 'key') return this.#names.has(text) ? text : this.#visitor.text(text);
    // A form's field of the type `password` makes its name a secret one in later requests.
    if (key === 'name' && container.type === 'password') this.#names.add(text);
    // A `value`, or any member of `credentials`, is judged by the name of the object that it is in.
    const isNamedByContainer = key === 'value' || /credentials?$/i.test(container.key);
    const name = isNamedByContainer && !this.#names.has(key) ? (container.name ?? container.key) : key;
    const isIdentifier = !this.#isInRequest && this.#names.isIdentifier(name, text);
    if (kind === 'string') return isIdentifier ? this.#text(text) : this.#value(name, text);
    return this.#names.has(name) && SECRET_EVEN_AS_A_NUMBER.test(name) ? this.#secret(text) : text;
  }

  #encoded(name: string, value: string): string {
    const decoded = formDecoded(value);
    const changed = this.#value(formDecoded(name), decoded);
    return changed === decoded ? value : encodeURIComponent(changed);
  }

  #value(name: string, value: string): string {
    if (this.#isInRequest && this.#names.isHarmless(name, value)) this.#visitor.harmless?.(value);
    const isSecret = this.#isSecret(name, value) || (this.#isInRequest && this.#visitor.isKnown?.(value));
    return isSecret ? this.#secret(value) : this.#text(value);
  }

  /** A link under a name such as `session` is no secret, and the client needs it. */
  #isSecret(name: string, value: string): boolean {
    return this.#names.has(name) && !LINK.test(value) && !this.#names.isHarmless(name, value);
  }

  #text(text: string): string {
    return this.#visitor
      .text(text)
      .replace(USER_INFO, (_, start: string, password: string) => start + this.#secret(formDecoded(password)))
      .replace(
        PARAMETER,
        (_, lead: string, name: string, value: string) => `${lead}${name}=${this.#encoded(name, value)}`,
      );
  }

  #secret(value: string, { isLocal = false } = {}): string {
    return value === '' || ONLY_A_PLACEHOLDER.test(value) ? value : this.#visitor.secret(value, { isLocal });
  }
}
