import type { ClientOptions } from '../index.js';
import type { FormatImport } from './formats.js';
import { shellWord } from './shell-word.js';

/** How the user signs in, as far as that may be written down. */
export interface LoginFacts {
  scheme: 'bearer' | 'basic';
  /** Absent where it is the secret, as it is when an API key goes with an empty password. */
  user?: string | undefined;
  /** Where tokens are renewed. A dry run lets these requests out. */
  tokenUrl?: string | undefined;
}

/** The absolute paths of `--cacert`, `--cert` and `--key`. */
export interface TlsFiles {
  cacert?: string | undefined;
  cert?: string | undefined;
  key?: string | undefined;
  isKeyEncrypted?: boolean | undefined;
}

/** What a curl command or an exported program needs, to connect as the user did. */
export interface ConnectionFacts {
  /** The root URL, with a scheme and with no password. */
  url: string;
  options: Pick<ClientOptions, 'timeout' | 'cookies' | 'linkBase' | 'rateLimit' | 'limits'> & {
    headers: Record<string, string>;
    trustedOrigins: string[];
    rewrite?: Record<string, string> | undefined;
  };
  login: LoginFacts | undefined;
  /** The headers that hold secrets although their names may not look so. */
  secretHeaders?: string[];
  /** The secrets in those headers. The client does not know them, so the walk hides them itself. */
  secrets?: string[];
  formats?: FormatImport[] | undefined;
  tlsFiles?: TlsFiles;
  cookieFile?: string;
  /** The cookie file held a session before the walk began, so the walk may depend on it. */
  hasStoredCookies?: boolean;
}

/** The curl options that connect and sign in as the user did. Credentials come from the environment. */
export function curlOptions(connection: ConnectionFacts, { isTrusted }: { isTrusted: boolean }): string[] {
  const { login, cookieFile, tlsFiles: { cacert, cert, key, isKeyEncrypted } = {} } = connection;
  const withFile = (option: string, path: string | undefined): string[] =>
    path ? [`${option} ${shellWord(path)}`] : [];
  if (!isTrusted) return withFile('--cacert', cacert);
  return [
    ...(login ? [curlLogin(login)] : []),
    ...withFile('--cookie', cookieFile),
    ...withFile('--cacert', cacert),
    // To curl, a colon in this path would begin a password.
    ...withFile('--cert', cert?.replace(/[\\:]/g, '\\$&')),
    ...withFile('--key', key),
    ...(isKeyEncrypted ? ['--pass "$RELWAY_KEY_PASSWORD"'] : []),
  ];
}

function curlLogin({ scheme, user }: LoginFacts): string {
  if (scheme === 'bearer') return '-H "authorization: Bearer $RELWAY_TOKEN"';
  return `--user ${user === undefined ? '"$RELWAY_USER":' : shellWord(`${user}:`)}"$RELWAY_PASSWORD"`;
}
