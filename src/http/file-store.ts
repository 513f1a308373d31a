import { randomUUID } from 'node:crypto';
import { mkdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { aString } from '../model/checks.js';
import { decodeText } from '../model/text.js';
import { digest, type Store } from './store.js';

/**
 * A store with one file for each key, for `cache` or for `oauth2`'s tokens. Files are replaced atomically and only
 * their owner can read them. Nothing expires from it: delete the folder to empty it. Node only.
 */
export function fileStore(directory: string): Store {
  aString(directory, 'directory');
  const folder = resolve(directory);
  const pathOf = async (key: string): Promise<string> => join(folder, `${await digest(key)}.json`);

  return {
    async get(key) {
      try {
        return decodeText(await readFile(await pathOf(key)), undefined);
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
        throw error;
      }
    },
    async set(key, value) {
      await mkdir(folder, { recursive: true, mode: 0o700 });
      const draft = join(folder, `${randomUUID()}.tmp`);
      try {
        await writeFile(draft, value, { mode: 0o600, flag: 'wx' });
        await rename(draft, await pathOf(key));
      } catch (error) {
        await rm(draft, { force: true });
        throw error;
      }
    },
    delete: async (key) => rm(await pathOf(key), { force: true }),
  };
}
