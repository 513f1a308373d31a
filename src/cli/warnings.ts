import type { ConnectionFacts } from '../explore/connection.js';
import type { Action, Client, Resource, Warning } from '../index.js';
import { isSafeMethod } from '../support/http-syntax.js';
import { Lru } from '../support/lru.js';
import { warn } from './errors.js';

const MAX_REMEMBERED = 10_000;

type Notice = Pick<Warning, 'code' | 'message'>;

/** A page's login form works by a session cookie. Without one, the server refuses the form or forgets the login. */
export function warnOfLostSession({ fields }: Action, { format }: Resource, { options }: ConnectionFacts): void {
  const keepsCookies = Boolean(options.cookies) || 'cookie' in options.headers;
  if (format === 'html' && !keepsCookies && fields.some(({ type }) => type === 'password'))
    warn('Cookies are off, so a login with this form will not last. Start relway with --cookies.');
}

/** Prints a client's warnings on stderr. One that is both emitted and kept on a Resource is printed once. */
export class WarningPrinter {
  readonly #api: Client;
  readonly #print: (warning: Notice) => void;
  readonly #printed = new Lru<true>(MAX_REMEMBERED);
  /** What was printed about the latest write. */
  #ofWrite = new Set<string>();
  readonly #mutes: ((warning: Notice) => boolean)[] = [];

  constructor(api: Client, print: (warning: Notice) => void = ({ message }) => warn(message)) {
    this.#api = api;
    this.#print = print;
    api.on('warning', (event) =>
      isSafeMethod(event.method ?? 'GET') ? this.show([event]) : this.showForWrite([event]),
    );
  }

  /** Prints those that have not been printed yet. */
  show(warnings: Iterable<Notice>): void {
    this.#showNew(warnings, (message) => this.#printed.set(message, true));
  }

  /** Like `show`, but the next write that earns the same warning gets it again. */
  showForWrite(warnings: Iterable<Notice>): void {
    this.#showNew(warnings, (message) => this.#ofWrite.add(message));
  }

  mute(isMuted: (warning: Notice) => boolean): void {
    this.#mutes.push(isMuted);
  }

  startWrite(): void {
    this.#ofWrite = new Set();
  }

  #showNew(warnings: Iterable<Notice>, remember: (message: string) => void): void {
    for (const { code, message: original } of warnings) {
      const message = this.#api.redact(original);
      const isMuted = this.#mutes.some((mutes) => mutes({ code, message }));
      if (isMuted || this.#printed.get(message) || this.#ofWrite.has(message)) continue;
      remember(message);
      this.#print({ code, message });
    }
  }
}
