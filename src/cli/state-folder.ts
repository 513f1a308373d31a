import { mkdir, readFile, rename } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { fileStore } from '../index.js';
import { writeAtomically } from '../support/atomic-file.js';
import { isRecord } from '../support/values.js';
import { warn } from './errors.js';
import { causeOf, toText } from './input/files.js';

export const OWNER_ONLY = { folder: 0o700, file: 0o600 };

/** Where history, bookmarks, logins and offline copies are kept. */
export function stateFolder(): string {
  const { XDG_STATE_HOME, LOCALAPPDATA } = process.env;
  if (XDG_STATE_HOME && isAbsolute(XDG_STATE_HOME)) return join(XDG_STATE_HOME, 'relway');
  if (process.platform === 'win32' && LOCALAPPDATA) return join(LOCALAPPDATA, 'relway');
  return join(homedir(), '.local', 'state', 'relway');
}

export const isMissing = (error: unknown): boolean => (error as NodeJS.ErrnoException).code === 'ENOENT';

/** Moves a file that cannot be read out of the way, rather than writing over it. */
export async function setAside(path: string, reason: string): Promise<void> {
  const aside = `${path}.${Date.now()}-${process.pid}.bak`;
  await rename(path, aside);
  warn(`${reason} The file is kept as ${aside}.`);
}

export function readBytesIfPresent(path: string): Promise<Buffer | undefined> {
  return readFile(path).catch((cause: unknown) => {
    if (isMissing(cause)) return undefined;
    throw new Error(`${path} could not be read: ${causeOf(cause)}.`, { cause });
  });
}

/** A file's text, in UTF-8 or UTF-16, or undefined if there is no such file. */
export async function readTextIfPresent(path: string): Promise<string | undefined> {
  const bytes = await readBytesIfPresent(path);
  return bytes && toText(bytes, path);
}

/** Replaces a file that holds secrets, so that only its owner can read it. */
export async function writeOwnerOnly(path: string, content: string | Uint8Array): Promise<void> {
  try {
    await mkdir(dirname(path), { recursive: true, mode: OWNER_ONLY.folder });
    await writeAtomically(path, content, OWNER_ONLY.file);
  } catch (cause) {
    throw new Error(`${path} could not be written: ${causeOf(cause)}.`, { cause });
  }
}

/** Runs work while no other relway command holds the lock of this file. */
export function withLock<T>(path: string, work: () => Promise<T>): Promise<T> {
  return fileStore(join(stateFolder(), 'locks')).lock(resolve(path), work);
}

/** Throws for the content of a file that a newer release wrote, which this one would misread. */
export function refuseNewer(path: string, content: unknown, knownVersion: number): void {
  if (isRecord(content) && typeof content.version === 'number' && content.version > knownVersion)
    throw new Error(
      `${path} has version ${content.version}, and this relway reads up to ${knownVersion}. Update relway.`,
    );
}
