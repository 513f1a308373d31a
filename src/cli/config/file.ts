import { mkdir } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, isAbsolute, join } from 'node:path';
import { isRecord, type Values } from '../../support/values.js';
import { readJson, writeOut } from '../input/files.js';
import { refuseRepeatedKey } from '../input/json-faults.js';
import { OWNER_ONLY, readTextIfPresent, refuseNewer, withLock } from '../state-folder.js';

const VERSION = 1;

/** A name is also part of a file's name, and is typed after `@` with no quotes. */
export const API_NAME = /^[a-z\d][\w.-]{0,63}$/i;

/** The saved APIs by name, as they are written. Each is checked when it is used, so that one fault spoils no other. */
export type SavedApis = Map<string, unknown>;

export function configPath(): string {
  const { XDG_CONFIG_HOME, APPDATA } = process.env;
  if (XDG_CONFIG_HOME && isAbsolute(XDG_CONFIG_HOME)) return join(XDG_CONFIG_HOME, 'relway', 'config.json');
  if (process.platform === 'win32' && APPDATA) return join(APPDATA, 'relway', 'config.json');
  return join(homedir(), '.config', 'relway', 'config.json');
}

export async function readSavedApis(): Promise<SavedApis> {
  return new Map(Object.entries((await readConfig()).apis));
}

/** For completion, which has nowhere to show an error. */
export async function savedNames(): Promise<string[]> {
  const apis = await readSavedApis().catch(() => new Map());
  return [...apis.keys()].filter((name) => API_NAME.test(name));
}

/** Reads, changes and writes the file while no other command does. A file that cannot be read is never written. */
export function changeSavedApis(change: (apis: SavedApis) => void | Promise<void>): Promise<void> {
  const path = configPath();
  return withLock(path, async () => {
    const config = await readConfig();
    const apis: SavedApis = new Map(Object.entries(config.apis));
    await change(apis);
    await mkdir(dirname(path), { recursive: true, mode: OWNER_ONLY.folder });
    await writeOut(path, `${JSON.stringify({ ...config, apis: Object.fromEntries(apis) }, undefined, 2)}\n`);
  });
}

async function readConfig(): Promise<Values & { apis: Values }> {
  const path = configPath();
  const text = await readTextIfPresent(path);
  if (text === undefined || text.trim() === '') return { version: VERSION, apis: {} };
  readJson(text, path);
  refuseRepeatedKey(text, path);
  // `readJson` names a fault without quoting the text, but keeps `1.0` as digits, where a setting needs the number.
  const config: unknown = JSON.parse(text);
  refuseNewer(path, config, VERSION);
  if (!isRecord(config) || config.version !== VERSION || !isRecord(config.apis))
    throw new Error(`${path} must be an object with "version": ${VERSION} and an object "apis".`);
  return { ...config, apis: config.apis };
}
