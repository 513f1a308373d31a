import type { Store } from '../store.js';

/**
 * Where responses are kept, and when they may stand in for the server.
 *
 * @example
 * ```ts
 * import { createClient, fileStore } from 'relway';
 *
 * const shop = createClient('https://shop.example/', { cache: { store: fileStore('.cache/shop'), offline: true } });
 * ```
 */
export interface CacheOptions {
  /**
   * Keep entries here instead of in memory. Several clients and processes may share it.
   * @defaultValue a bounded store in memory
   */
  store?: Store;
  /**
   * Keep every response that is not `no-store`, and serve it, marked `stale`, when the server cannot be reached.
   * @defaultValue `false`
   */
  offline?: boolean;
  /**
   * The bound of the store in memory. A body counts four times, for its parsed form.
   * @defaultValue 32 MiB
   */
  maxBytes?: number;
  /**
   * Milliseconds to wait for `store` before going on without it.
   * @defaultValue 500
   */
  timeout?: number;
  /**
   * Names the one user that this client acts for, when the credential comes from middleware or a client certificate.
   * It sets the client's entries apart in `store`. Without it, a credential from middleware turns the cache off.
   */
  partition?: string;
}
