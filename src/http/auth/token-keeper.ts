import { aHeaderValue, aString } from '../../support/checks.js';
import type { AuthContext, Credential, Scheme } from './scheme.js';

export interface KeptToken {
  token: string;
  /** Milliseconds since the epoch. */
  expiresAt: number | undefined;
}

const MOST_MARGIN = 30_000;

export function bearerCredential(token: string, option: string): Credential {
  aString(token, option);
  // A token read from a file or a command usually ends in a line break.
  const trimmed = token.trim();
  aHeaderValue(trimmed, option);
  return { value: `Bearer ${trimmed}` };
}

/** Keeps a token until it expires or is refused. All who need the next one wait for the same fetch. */
export function keepTokens(
  obtain: (context: AuthContext) => Promise<KeptToken>,
): Pick<Scheme, 'header' | 'current' | 'renew' | 'discard'> {
  let kept: { credential: Credential; renewAt: number } | undefined;
  let pending: Promise<Credential> | undefined;

  async function fetchToken(context: AuthContext): Promise<Credential> {
    const { token, expiresAt = expiryOfJwt(token) } = await obtain(context);
    const credential = bearerCredential(token, 'auth');
    const left = (expiresAt ?? Infinity) - Date.now();
    // A token that arrives expired tells of a wrong clock, so the server is left to judge it.
    kept = { credential, renewAt: left <= 0 ? Infinity : Date.now() + left - Math.min(MOST_MARGIN, left / 10) };
    return credential;
  }

  return {
    header: 'authorization',
    current: () => (kept && Date.now() < kept.renewAt ? kept.credential : undefined),
    renew(context) {
      pending ??= fetchToken(context).finally(() => {
        pending = undefined;
      });
      return pending;
    },
    discard(credential) {
      // A late 401 for an older token must not throw away its successor.
      if (kept?.credential === credential) kept = undefined;
    },
  };
}

function expiryOfJwt(token: string): number | undefined {
  try {
    const { exp } = JSON.parse(atob((token.split('.')[1] as string).replaceAll('-', '+').replaceAll('_', '/')));
    return typeof exp === 'number' ? exp * 1000 : undefined;
  } catch {
    return undefined;
  }
}
