import { mkdir, readFile, rm } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { writeAtomically } from '../support/atomic-file.js';
import { aString } from '../support/checks.js';
import { decodeText } from '../support/text.js';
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
      await writeAtomically(await pathOf(key), value, 0o600);
    },
    delete: async (key) => rm(await pathOf(key), { force: true }),
  };
}
