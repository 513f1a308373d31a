import type { LoginFacts } from '../explore/connection.js';
import { escapeLine } from '../explore/text.js';
import { type Auth, basic, bearer } from '../index.js';
import { UsageError } from './errors.js';
import type { ConnectionFlags } from './flags.js';

/** How the user signs in, and what of it may be written down. */
export interface Login extends LoginFacts {
  auth: Auth;
}

/** The credentials in the flags, else those in the URL, else `RELWAY_TOKEN`. */
export async function readLogin(url: URL, flags: ConnectionFlags, hasHeader: boolean): Promise<Login | undefined> {
  if ([flags.bearer !== undefined, flags.user !== undefined, hasHeader].filter(Boolean).length > 1) {
    throw new UsageError('Give only one of --bearer, --user and an Authorization header.');
  }
  if (hasHeader) return undefined;
  if (flags.user !== undefined) {
    const [user = '', ...password] = flags.user.split(':');
    return basicLogin(user, password.length > 0 ? password.join(':') : await askPassword(user));
  }
  if (flags.bearer === undefined && (url.username || url.password)) {
    const { unescape: decode } = await import('node:querystring');
    return basicLogin(decode(url.username), decode(url.password));
  }
  const token = (flags.bearer ?? process.env.RELWAY_TOKEN)?.trim();
  if (!token && flags.bearer !== undefined) throw new UsageError('The token of --bearer is empty.');
  return token ? { scheme: 'bearer', auth: bearer(token) } : undefined;
}

function basicLogin(user: string, password: string): Login {
  return { scheme: 'basic', user: password ? user : undefined, auth: basic(user, password) };
}

async function askPassword(user: string): Promise<string> {
  if (process.env.RELWAY_PASSWORD !== undefined) return process.env.RELWAY_PASSWORD;
  if (!process.stdin.isTTY)
    throw new UsageError('--user needs a password: give name:password, or set RELWAY_PASSWORD.');
  const { Keyboard } = await import('./terminal/keyboard.js');
  const keyboard = new Keyboard(() => {});
  try {
    return await keyboard.answer({ prompt: `Password for ${escapeLine(user)}: `, hidden: true });
  } finally {
    keyboard.close();
  }
}
