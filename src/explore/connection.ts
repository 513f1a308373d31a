import { shellWord } from './shell-word.js';

/** How the user signs in, as far as that may be written down. */
export interface LoginFacts {
  scheme: 'bearer' | 'basic';
  /** Absent where it is the secret, as it is when an API key goes with an empty password. */
  user?: string | undefined;
  /** Where tokens are renewed. A dry run lets these requests out. */
  tokenUrl?: string | undefined;
}

/** What a curl command or an exported program needs, to connect as the user did. */
export interface ConnectionFacts {
  /** The root URL, with a scheme and with no password. */
  url: string;
  options: { headers: Record<string, string>; trustedOrigins: string[]; timeout?: number | undefined };
  login: LoginFacts | undefined;
}

/** The curl options that connect and sign in as the user did. Credentials come from the environment. */
export function curlOptions({ login }: ConnectionFacts, { isTrusted }: { isTrusted: boolean }): string[] {
  if (!login || !isTrusted) return [];
  if (login.scheme === 'bearer') return ['-H "authorization: Bearer $RELWAY_TOKEN"'];
  return [`--user ${login.user === undefined ? '"$RELWAY_USER":' : shellWord(`${login.user}:`)}"$RELWAY_PASSWORD"`];
}
