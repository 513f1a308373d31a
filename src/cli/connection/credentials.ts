import type { LoginFacts } from '../../explore/connection.js';
import { escapeLine } from '../../explore/text.js';
import { type Auth, basic, bearer } from '../../index.js';
import type { Endpoint, SavedApi } from '../config/saved-api.js';
import { UsageError } from '../errors.js';
import type { ConnectionFlags } from '../flags.js';
import { readHeaderLines } from '../input/headers.js';
import { renewingAuth } from '../login/renewal.js';
import { hasStoredLogin, readStoredLogin } from '../login/stored-login.js';
import { tokenFromCommand } from './token-command.js';

/** How the user signs in, and what of it may be written down. */
export interface Login extends LoginFacts {
  auth: Auth;
}

/** A recording holds no token, so a replay runs no command and renews nothing. */
const REPLAYED: Login = { scheme: 'bearer', auth: bearer(() => 'replayed') };

function credentialsIn({ bearer, user, tokenCommand, header = [] }: ConnectionFlags): string[] {
  return [bearer, user, tokenCommand, readHeaderLines(header).authorization].filter((given) => given !== undefined);
}

export function hasCredentials(flags: ConnectionFlags): boolean {
  return credentialsIn(flags).length > 0;
}

export function checkOneLogin(flags: ConnectionFlags): void {
  if (credentialsIn(flags).length > 1)
    throw new UsageError('Give only one of --bearer, --user, --token-command and an Authorization header.');
}

/** The credentials in the flags, else those of `relway login`, else those in the URL, else `RELWAY_TOKEN`. */
export async function readLogin({ url, flags, saved }: Endpoint): Promise<Login | undefined> {
  checkOneLogin(flags);
  if (hasCredentials(flags)) return loginInFlags(flags);
  if (saved && hasStoredLogin(saved.name)) return flags.replay ? REPLAYED : storedLogin(saved);
  // RELWAY_TOKEN is meant for some other API, if this one has a login of its own.
  if (saved?.settings.issuer) return undefined;
  if (url.username || url.password) {
    const { unescape: decode } = await import('node:querystring');
    return basicLogin(decode(url.username), decode(url.password));
  }
  const token = process.env.RELWAY_TOKEN?.trim();
  return token ? { scheme: 'bearer', auth: bearer(token) } : undefined;
}

/** Undefined for an `Authorization` header, which is sent as any other header is. */
async function loginInFlags({
  bearer: token,
  user,
  tokenCommand,
  replay,
}: ConnectionFlags): Promise<Login | undefined> {
  if (tokenCommand !== undefined)
    return replay ? REPLAYED : { scheme: 'bearer', auth: await tokenFromCommand(tokenCommand) };
  if (user !== undefined) {
    const [name = '', ...password] = user.split(':');
    return basicLogin(name, password.length > 0 ? password.join(':') : await askPassword(name));
  }
  if (token?.trim() === '') throw new UsageError('The token of --bearer is empty.');
  return token === undefined ? undefined : { scheme: 'bearer', auth: bearer(token) };
}

async function storedLogin({ name, settings }: SavedApi): Promise<Login | undefined> {
  const login = await readStoredLogin(name);
  if (!login) return undefined;
  const { origin } = new URL(settings.url);
  if (login.origin !== origin)
    throw new Error(
      `The login to @${name} was for ${login.origin}, not ${origin}. Log in again with: relway login @${name}`,
    );
  return { scheme: 'bearer', auth: renewingAuth(name, login), tokenUrl: login.tokenUrl };
}

function basicLogin(user: string, password: string): Login {
  return { scheme: 'basic', user: password ? user : undefined, auth: basic(user, password) };
}

async function askPassword(user: string): Promise<string> {
  if (process.env.RELWAY_PASSWORD !== undefined) return process.env.RELWAY_PASSWORD;
  if (!process.stdin.isTTY)
    throw new UsageError('--user needs a password: give name:password, or set RELWAY_PASSWORD.');
  const { Keyboard } = await import('../terminal/keyboard.js');
  const keyboard = new Keyboard(() => {});
  try {
    return await keyboard.answer({ prompt: `Password for ${escapeLine(user)}: `, hidden: true });
  } finally {
    keyboard.close();
  }
}
