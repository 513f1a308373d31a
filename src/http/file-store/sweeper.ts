import { open, readdir, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { withinTime } from '../cancellation.js';
import { describeFile, HEAD_BYTES } from './format.js';

const VALUE_FILE = /^[\da-f]{64}\.json$/;
const DRAFT_FILE = /^\.[\da-f-]{36}\.tmp$/;
const HOUR = 60 * 60 * 1000;
/** The share of `maxBytes` that a sweep leaves free, and that may be written before the next one. */
const HEADROOM = 0.1;
const PAUSE_PER_FILE = 10;
/** Less than the time that the cache waits for a store by default. A longer sweep ends in the background. */
const MAX_WAIT = 250;

interface ValueFile {
  path: string;
  size: number;
  writtenAt: number;
  expiresAt: number;
  isEvictable: boolean;
}

/** Deletes a `fileStore`'s expired files, and its oldest evictable ones when the folder is too large. */
export class FileSweeper {
  readonly #folder: string;
  readonly #maxBytes: number;
  #bytesWritten = 0;
  #nextExpiry = 0;
  #pauseUntil = 0;
  #running: Promise<void> | undefined;

  constructor(folder: string, maxBytes: number) {
    this.#folder = folder;
    this.#maxBytes = maxBytes;
  }

  /** Sweeps if it is due. It never fails, because the value has been written by then. */
  async afterWrite(bytes: number, expiresAt: number): Promise<void> {
    this.#bytesWritten += bytes;
    this.#nextExpiry = Math.min(this.#nextExpiry, expiresAt);
    if (!this.#isDue()) return;
    this.#running ??= this.#sweepWhileDue().finally(() => {
      this.#running = undefined;
    });
    await withinTime(this.#running, MAX_WAIT, () => new Error('The sweep is slow.')).catch(() => {});
  }

  #isDue(): boolean {
    return this.#mayBeFull() || Date.now() >= Math.max(this.#nextExpiry, this.#pauseUntil);
  }

  #mayBeFull(): boolean {
    return this.#bytesWritten > this.#maxBytes * HEADROOM;
  }

  async #sweepWhileDue(): Promise<void> {
    do await this.#sweep();
    while (this.#mayBeFull());
  }

  async #sweep(): Promise<void> {
    this.#bytesWritten = 0;
    // Other processes write here too, and this one does not know when their files expire.
    this.#nextExpiry = Date.now() + HOUR;
    const kept: ValueFile[] = [];
    for (const name of await readdir(this.#folder)) {
      // Another process may delete a file at any moment.
      const file = await keepOrDelete(this.#folder, name).catch(() => undefined);
      if (file) kept.push(file);
    }

    let excess = kept.reduce((sum, { size }) => sum + size, 0) - this.#maxBytes * (1 - HEADROOM);
    for (const { path, size, expiresAt, isEvictable } of kept.sort((a, b) => a.writtenAt - b.writtenAt)) {
      if (excess > 0 && isEvictable) {
        await rm(path, { force: true });
        excess -= size;
      } else this.#nextExpiry = Math.min(this.#nextExpiry, expiresAt);
    }
    // A sweep opens every file, so a large folder is swept less often.
    this.#pauseUntil = Date.now() + kept.length * PAUSE_PER_FILE;
  }
}

/** Deletes an expired value, or a draft that a crash left behind. Files that the store did not write are left alone. */
async function keepOrDelete(folder: string, name: string): Promise<ValueFile | undefined> {
  const path = join(folder, name);
  if (DRAFT_FILE.test(name) && (await stat(path)).mtimeMs < Date.now() - HOUR) await rm(path, { recursive: true });
  if (!VALUE_FILE.test(name)) return undefined;
  const file = await inspect(path);
  if (file.expiresAt > Date.now()) return file;
  await rm(path);
  return undefined;
}

async function inspect(path: string): Promise<ValueFile> {
  const handle = await open(path);
  try {
    const [{ size, mtimeMs }, { buffer }] = await Promise.all([
      handle.stat(),
      handle.read(Buffer.alloc(HEAD_BYTES), 0, HEAD_BYTES, 0),
    ]);
    return { path, size, writtenAt: mtimeMs, ...describeFile(buffer.toString()) };
  } finally {
    await handle.close();
  }
}
