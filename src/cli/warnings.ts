import type { Client, Warning } from '../index.js';
import { isSafeMethod } from '../support/http-syntax.js';
import { Lru } from '../support/lru.js';
import { warn } from './errors.js';

const MAX_REMEMBERED = 10_000;

type Notice = Pick<Warning, 'code' | 'message'>;

/** Prints a client's warnings on stderr. One that is both emitted and kept on a Resource is printed once. */
export class WarningPrinter {
  readonly #api: Client;
  readonly #print: (warning: Notice) => void;
  readonly #printed = new Lru<true>(MAX_REMEMBERED);
  /** What was printed about the latest write. */
  #ofWrite = new Set<string>();
  #isMuted: (warning: Notice) => boolean = () => false;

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
    this.#isMuted = isMuted;
  }

  startWrite(): void {
    this.#ofWrite = new Set();
  }

  #showNew(warnings: Iterable<Notice>, remember: (message: string) => void): void {
    for (const { code, message: original } of warnings) {
      const message = this.#api.redact(original);
      if (this.#printed.get(message) || this.#ofWrite.has(message) || this.#isMuted({ code, message })) continue;
      remember(message);
      this.#print({ code, message });
    }
  }
}
