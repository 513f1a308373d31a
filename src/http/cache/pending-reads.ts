import { append, removeFrom } from '../../support/values.js';
import type { CacheKey } from './entry.js';
import { nextSequence } from './invalidations.js';

export interface PendingRead {
  readonly key: CacheKey;
  readonly requestedAt: number;
  readonly sequence: number;
  /** A request that was sent later has been answered first, so this one's reply may be the older of the two. */
  isOvertaken: boolean;
}

/** The reads that wait for the server, so that a slow old reply cannot replace a newer one. RFC 9111 §4. */
export class PendingReads {
  readonly #byUrl = new Map<string, PendingRead[]>();

  start(key: CacheKey): PendingRead {
    const read = { key, requestedAt: Date.now(), sequence: nextSequence(), isOvertaken: false };
    append(this.#byUrl, key.url, read);
    return read;
  }

  /** Marks the earlier reads of the same thing, once `read` has a reply that tells the resource's state. */
  overtakeEarlier({ key, sequence }: PendingRead): void {
    for (const other of this.#byUrl.get(key.url) ?? []) {
      if (other.sequence < sequence && other.key.variant === key.variant) other.isOvertaken = true;
    }
  }

  end(read: PendingRead): void {
    removeFrom(this.#byUrl, read.key.url, read);
  }
}
