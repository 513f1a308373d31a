import { rename } from 'node:fs/promises';
import { homedir } from 'node:os';
import { isAbsolute, join } from 'node:path';
import { warn } from './errors.js';

export const OWNER_ONLY = { folder: 0o700, file: 0o600 };

/** Where history, bookmarks and offline copies are kept. */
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
