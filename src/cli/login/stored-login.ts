import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { isRecord } from '../../support/values.js';
import { readTextIfPresent, refuseNewer, stateFolder, withLock, writeOwnerOnly } from '../state-folder.js';

const VERSION = 1;

/** What `relway login` leaves behind: all that a later command needs to renew the tokens without discovery. */
export interface StoredLogin {
  /** The origin of the API that the tokens are for. They go to no other, even if the saved URL is edited. */
  origin: string;
  issuer: string;
  tokenUrl: string;
  revocationUrl?: string | undefined;
  clientId: string;
  /** As it was given: the secret, or `$NAME`. */
  clientSecret?: string | undefined;
  clientAuth: 'header' | 'body';
  /** Whether the client's own credentials get new tokens, rather than a refresh token. */
  isClientCredentials: boolean;
  /** The further parameters of each renewal. */
  params: Record<string, string>;
  /** It identifies the login while tokens rotate, so that the copies of `--offline` stay the user's own. */
  firstRefreshToken?: string | undefined;
  /** In the format of `oauth2`'s store. */
  tokens: {
    version: number;
    token: string;
    refreshToken?: string | undefined;
    expiresAt?: number | undefined;
    savedAt: number;
  };
}

export const loginPath = (name: string): string => join(stateFolder(), 'logins', `${name}.json`);

/** The cookie file of a saved API that has `--cookies` and names no file. */
export const cookiePath = (name: string): string => join(stateFolder(), 'logins', `${name}.cookies`);

export const hasStoredLogin = (name: string): boolean => existsSync(loginPath(name));

/** Runs work while no other command renews, replaces or deletes this login. */
export function withLoginLock<T>(name: string, work: () => Promise<T>): Promise<T> {
  return withLock(loginPath(name), work);
}

export async function readStoredLogin(name: string): Promise<StoredLogin | undefined> {
  const path = loginPath(name);
  const text = await readTextIfPresent(path);
  if (text === undefined) return undefined;
  const login = parseOrUndefined(text);
  refuseNewer(path, login, VERSION);
  const isWhole =
    isRecord(login) &&
    login.version === VERSION &&
    isRecord(login.tokens) &&
    isRecord(login.params) &&
    [login.origin, login.issuer, login.tokenUrl, login.clientId, login.tokens.token].every(
      (part) => typeof part === 'string',
    );
  if (!isWhole) throw new Error(`${path} is damaged. Log in again with: relway login @${name}`);
  return login as unknown as StoredLogin;
}

/** A new login may replace a damaged one, but not one that a newer release wrote. */
export async function refuseNewerLogin(name: string): Promise<void> {
  const path = loginPath(name);
  refuseNewer(path, parseOrUndefined((await readTextIfPresent(path).catch(() => '')) ?? ''), VERSION);
}

/** Call it under `withLoginLock`. */
export function writeStoredLogin(name: string, login: StoredLogin): Promise<void> {
  return writeOwnerOnly(loginPath(name), `${JSON.stringify({ version: VERSION, ...login }, undefined, 2)}\n`);
}

function parseOrUndefined(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
