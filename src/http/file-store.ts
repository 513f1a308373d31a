import { mkdir, readFile, rm } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { writeAtomically } from '../support/atomic-file.js';
import { aFunction, aPositiveCount, aString, shape } from '../support/checks.js';
import { decodeText } from '../support/text.js';
import { describeFile, fromFileText, toFileText } from './file-store/format.js';
import { withFileLock } from './file-store/lock.js';
import { FileSweeper } from './file-store/sweeper.js';
import { digest, type Store } from './store.js';

/** How large a `fileStore` may grow. */
export interface FileStoreOptions {
  /**
   * The bound of the files' total size. The oldest cache entries are deleted to keep within it, and tokens never are.
   * @defaultValue no bound
   */
  maxBytes?: number;
}

/** A store that several processes can share. */
export interface FileStore extends Store {
  /** Runs `work` while no other process holds `key`. The lock of a process that has died is taken over. */
  lock<T>(key: string, work: () => Promise<T>): Promise<T>;
}

const checkOptions = shape({ maxBytes: aPositiveCount });

/**
 * A store with one file for each key, for `cache` or for `oauth2`'s tokens. Files are replaced atomically, and only
 * their owner can read them. Expired files are deleted as new ones are written. Node only.
 *
 * @throws `INVALID_OPTION` for an empty directory name or a wrong option.
 * @example
 * ```ts
 * import { createClient, fileStore } from 'relway';
 *
 * const store = fileStore('.cache/shop', { maxBytes: 50_000_000 });
 * const shop = createClient('https://shop.example/', { cache: { store } });
 * ```
 */
export function fileStore(directory: string, options: FileStoreOptions = {}): FileStore {
  aString(directory, 'directory');
  checkOptions(options, '');
  const { maxBytes = Infinity } = options;
  const folder = resolve(directory);
  const sweeper = new FileSweeper(folder, maxBytes);
  const pathOf = async (key: string, extension = 'json'): Promise<string> =>
    join(folder, `${await digest(key)}.${extension}`);

  return {
    async get(key) {
      const text = await readIfPresent(await pathOf(key));
      return text === undefined || describeFile(text).expiresAt <= Date.now() ? undefined : fromFileText(text);
    },
    async set(key, value, ttl) {
      const path = await pathOf(key);
      const text = toFileText(value, expiryOf(key, ttl));
      const bytes = Buffer.byteLength(text);
      const { expiresAt, isEvictable } = describeFile(text);
      // A value that cannot fit would push out all the others first.
      if (isEvictable && bytes > maxBytes) return rm(path, { force: true });
      await mkdir(folder, { recursive: true, mode: 0o700 });
      await writeAtomically(path, text, 0o600);
      await sweeper.afterWrite(bytes, expiresAt);
    },
    delete: async (key) => rm(await pathOf(key), { force: true }),
    async lock(key, work) {
      aFunction(work, 'work');
      return withFileLock(await pathOf(key, 'lock'), work);
    },
  };
}

/** A token never expires here, because a lost refresh token cannot be fetched again. */
function expiryOf(key: string, ttl: number | undefined): number | undefined {
  if (!ttl || key.startsWith('relway-token-')) return undefined;
  const expiresAt = Math.ceil(Date.now() + ttl);
  return Number.isSafeInteger(expiresAt) ? Math.max(0, expiresAt) : undefined;
}

async function readIfPresent(path: string): Promise<string | undefined> {
  try {
    return decodeText(await readFile(path), undefined);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw error;
  }
}
