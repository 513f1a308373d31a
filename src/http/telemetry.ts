import type { Warning } from '../model/warning.js';
import { Lru } from '../support/lru.js';
import { messageOf, printable } from '../support/printable.js';
import { Secrets } from '../support/secrets.js';
import { deepFreeze } from '../support/values.js';
import type { ClientEvents, RequestEvent } from './events.js';
import { Counters } from './stats.js';

type Listener = (event: never) => unknown;

/** Counts events, and hands them to listeners with the secrets taken out. */
export class Telemetry {
  readonly secrets = new Secrets();
  readonly counters = new Counters();
  readonly #listeners = new Map<keyof ClientEvents, readonly { listener: Listener }[]>();
  readonly #deprecated = new Lru<true>(10_000);

  on<Name extends keyof ClientEvents>(name: Name, listener: (event: ClientEvents[Name]) => unknown): () => void {
    const subscription = { listener };
    this.#listeners.set(name, [...(this.#listeners.get(name) ?? []), subscription]);
    return () => {
      const rest = this.#listeners.get(name)?.filter((other) => other !== subscription);
      if (rest?.length) this.#listeners.set(name, rest);
      else this.#listeners.delete(name);
    };
  }

  hasListeners(name: keyof ClientEvents): boolean {
    return this.#listeners.has(name);
  }

  emit<Name extends keyof ClientEvents>(name: Name, event: ClientEvents[Name]): void {
    this.counters.events[name]++;
    const subscriptions = this.#listeners.get(name);
    if (!subscriptions) return;
    const clean = deepFreeze(this.secrets.redactAll(event));
    const report = (error: unknown): void => {
      const message = printable(`A listener of "${name}" threw: ${messageOf(error)}`);
      if (name !== 'warning') this.emit('warning', { code: 'LISTENER_FAILED', message });
    };
    for (const { listener } of subscriptions) {
      try {
        const result = listener(clean as never);
        if (result instanceof Promise) result.catch(report);
      } catch (error) {
        report(error);
      }
    }
  }

  cache({ id, method, url, trail }: RequestEvent, result: ClientEvents['cache']['result']): void {
    this.counters.cache[result]++;
    if (this.hasListeners('cache')) this.emit('cache', { id, method, url, trail, result });
  }

  warn({ code, message }: Warning, request?: Partial<RequestEvent>): void {
    this.emit('warning', { ...request, code, message });
  }

  deprecated({ id, method, url, trail }: RequestEvent, deprecation: string | undefined, sunset?: string): void {
    if (this.#deprecated.get(url)) return;
    this.#deprecated.set(url, true);
    this.emit('deprecation', { id, method, url, trail, deprecation, sunset });
  }
}
