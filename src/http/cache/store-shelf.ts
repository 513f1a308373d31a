import { Warning } from '../../model/warning.js';
import { messageOf } from '../../support/printable.js';
import { before } from '../../support/url.js';
import { type Cancellation, withinTime } from '../cancellation.js';
import { digest, type Store } from '../store.js';
import type { Telemetry } from '../telemetry.js';
import { type Entry, hasValidator, type Shelf } from './entry.js';
import { readEntries, writeEntries } from './stored-format.js';

const DAY = 24 * 60 * 60 * 1000;
const REST_AFTER_TIMEOUT = 5000;

export interface StoreShelfSettings {
  store: Store;
  timeout: number;
  offline: boolean;
  telemetry: Telemetry;
  lifetime: Cancellation;
}

/** Keeps entries in a user's store. Whatever goes wrong there is a miss and a warning. */
export function storeShelf({ store, timeout, offline, telemetry, lifetime }: StoreShelfSettings): Shelf {
  let restUntil = 0;
  const warn = (error: unknown): void =>
    telemetry.warn(
      new Warning('STORE_FAILED', `The cache store failed, so the cache was skipped: ${messageOf(error)}`),
    );

  // Keyv reports its failures as events instead of rejecting.
  const emitter = store as Partial<Record<'on' | 'off', (event: 'error', listener: typeof warn) => void>>;
  if (typeof emitter.on === 'function' && typeof emitter.off === 'function') {
    emitter.on('error', warn);
    lifetime.onCancel(() => emitter.off?.('error', warn));
  }

  async function attempt<T>(key: string, work: (name: string) => Promise<T>): Promise<T | undefined> {
    try {
      return await work(`relway-cache-${await digest(key)}`);
    } catch (error) {
      if (!lifetime.reason) warn(error);
      return undefined;
    }
  }

  const inTime = (work: unknown): Promise<unknown> =>
    withinTime(lifetime.race(Promise.resolve(work)), timeout, () => {
      // Without a rest, a store that hangs would add its timeout to every request.
      restUntil = Date.now() + REST_AFTER_TIMEOUT;
      return new Error(`it gave no answer in ${timeout} ms`);
    });
  const isResting = (): boolean => Date.now() < restUntil;

  return {
    isShared: true,
    async get(key) {
      const entries = await attempt(key, async (name) => {
        const text = isResting() ? undefined : await inTime(store.get(name));
        return text === undefined || text === null ? [] : readEntries(text, before(' ', key));
      });
      return entries ?? [];
    },
    set: (key, entries) =>
      attempt(key, async (name) => {
        if (isResting()) return;
        const text = await writeEntries(entries, telemetry.secrets);
        await inTime(
          text === undefined ? store.delete(name) : store.set(name, text, offline ? undefined : ttlOf(entries)),
        );
      }),
    delete: (key) =>
      attempt(key, async (name) => {
        // Other processes rely on an eviction, so even a resting store is told, but not waited for.
        if (isResting()) Promise.resolve(store.delete(name)).catch(warn);
        else await inTime(store.delete(name));
      }),
  };
}

function ttlOf(entries: readonly Entry[]): number {
  const now = Date.now();
  const ends = entries.flatMap((entry) => [
    entry.revalidateUntil,
    entry.errorUntil,
    hasValidator(entry.reply) ? now + DAY : 0,
  ]);
  return Math.ceil(Math.min(Math.max(now + 1000, ...ends) - now, 365 * DAY));
}
