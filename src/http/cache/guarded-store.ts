import { Warning } from '../../model/warning.js';
import { messageOf } from '../../support/printable.js';
import { type Cancellation, withinTime } from '../cancellation.js';
import type { Store } from '../store.js';
import type { Telemetry } from '../telemetry.js';

const PAUSE_AFTER_TIMEOUT = 5000;

export interface GuardedStoreSettings {
  store: Store;
  timeout: number;
  telemetry: Telemetry;
  lifetime: Cancellation;
}

/** A user's store with a time limit. After a timeout it is paused, or it would add that time to every request. */
export class GuardedStore {
  readonly #settings: GuardedStoreSettings;
  #pausedUntil = 0;

  constructor(settings: GuardedStoreSettings) {
    this.#settings = settings;
    // Keyv reports its failures as events instead of rejecting.
    const emitter = settings.store as Partial<Record<'on' | 'off', (event: 'error', listener: unknown) => void>>;
    if (typeof emitter.on === 'function' && typeof emitter.off === 'function') {
      emitter.on('error', this.warn);
      settings.lifetime.onCancel(() => emitter.off?.('error', this.warn));
    }
  }

  get isPaused(): boolean {
    return Date.now() < this.#pausedUntil;
  }

  readonly warn = (error: unknown): undefined => {
    const { lifetime, telemetry } = this.#settings;
    const message = `The cache store failed, so the cache was skipped: ${messageOf(error)}`;
    if (!lifetime.reason) telemetry.warn(new Warning('STORE_FAILED', message));
  };

  /** Throws when the store fails or is too slow. */
  async get(key: string): Promise<unknown> {
    return (await this.#inTime(this.#settings.store.get(key))) ?? undefined;
  }

  /** Makes a change, and turns its failure into a warning. A paused store gets the change, but is not waited for. */
  async change(work: (store: Store) => unknown): Promise<void> {
    const done = (async () => work(this.#settings.store))();
    if (this.isPaused) done.catch(this.warn);
    else await this.#inTime(done).catch(this.warn);
  }

  #inTime(work: unknown): Promise<unknown> {
    const { lifetime, timeout } = this.#settings;
    return withinTime(lifetime.race(Promise.resolve(work)), timeout, () => {
      this.#pausedUntil = Date.now() + PAUSE_AFTER_TIMEOUT;
      return new Error(`it gave no answer in ${timeout} ms`);
    });
  }
}
