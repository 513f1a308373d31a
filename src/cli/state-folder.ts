import { homedir } from 'node:os';
import { isAbsolute, join } from 'node:path';

/** Where history, bookmarks and offline copies are kept. */
export function stateFolder(): string {
  const { XDG_STATE_HOME, LOCALAPPDATA } = process.env;
  if (XDG_STATE_HOME && isAbsolute(XDG_STATE_HOME)) return join(XDG_STATE_HOME, 'relway');
  if (process.platform === 'win32' && LOCALAPPDATA) return join(LOCALAPPDATA, 'relway');
  return join(homedir(), '.local', 'state', 'relway');
}
