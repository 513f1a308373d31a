import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { mkdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { Bookmark, Client } from '../../index.js';
import { writeAtomically } from '../../support/atomic-file.js';
import { isRecord } from '../../support/values.js';
import { causeOf, readJson, toText } from '../input/files.js';
import { isMissing, OWNER_ONLY, setAside, stateFolder } from '../state-folder.js';

const VERSION = 1;
const NAME = /^[\p{L}\p{N}_][\p{L}\p{N}_.-]{0,49}$/u;

/** The bookmarks of one API. Each has a file of its own, so that two shells cannot lose each other's. */
export class Bookmarks {
  readonly #api: Client;
  readonly #root: string;
  readonly #folder: string;

  constructor(api: Client, url: string) {
    this.#api = api;
    // A query may hold a key, and a new key does not make a new API.
    const { origin, pathname } = new URL(url);
    this.#root = origin + pathname.replace(/\/$/, '');
    this.#folder = join(stateFolder(), 'bookmarks', createHash('sha256').update(this.#root).digest('hex').slice(0, 16));
  }

  names(): string[] {
    try {
      return readdirSync(this.#folder)
        .flatMap((file) => /^(.*)\.json$/.exec(file)?.[1] ?? [])
        .filter((name) => NAME.test(name))
        .sort();
    } catch (error) {
      if (isMissing(error) || (error as NodeJS.ErrnoException).code === 'ENOTDIR') return [];
      throw new Error(`The bookmarks in ${this.#folder} could not be read: ${causeOf(error)}.`, { cause: error });
    }
  }

  read(name: string): Bookmark {
    const path = this.#pathOf(name);
    const stored = readJson(toText(readFileSync(path), path), path);
    if (!isRecord(stored) || typeof stored.version !== 'number') throw new Error(`${path} is not a bookmark.`);
    if (stored.version !== VERSION) {
      throw new Error(`${path} has version ${stored.version}, and this release reads ${VERSION}. Upgrade relway.`);
    }
    try {
      return this.#api.route(stored.route as Bookmark).toJSON();
    } catch (cause) {
      throw new Error(`${path} holds no usable route. ${causeOf(cause)}`, { cause });
    }
  }

  async write(name: string, route: Bookmark): Promise<void> {
    const path = this.#pathOf(name);
    await this.#setAsideIfUnreadable(name);
    try {
      await mkdir(this.#folder, { recursive: true, mode: OWNER_ONLY.folder });
      const text = JSON.stringify({ version: VERSION, root: this.#api.redact(this.#root), route }, null, 2);
      await writeAtomically(path, `${text}\n`, OWNER_ONLY.file);
    } catch (cause) {
      throw new Error(`${path} could not be written: ${causeOf(cause)}.`, { cause });
    }
  }

  async delete(name: string): Promise<void> {
    if (!this.names().includes(name)) throw new Error(`There is no bookmark "${name}".`);
    await this.#setAsideIfUnreadable(name);
    await rm(this.#pathOf(name), { force: true });
  }

  async #setAsideIfUnreadable(name: string): Promise<void> {
    if (!this.names().includes(name)) return;
    try {
      this.read(name);
    } catch (error) {
      await setAside(this.#pathOf(name), causeOf(error));
    }
  }

  #pathOf(name: string): string {
    if (!NAME.test(name))
      throw new Error("A bookmark's name has up to 50 letters, digits, dots, dashes and underscores.");
    return join(this.#folder, `${name}.json`);
  }
}
