import { aHeaderValue, aString } from '../../support/checks.js';
import { Cancellation } from '../cancellation.js';
import type { AuthContext, Credential, Scheme } from './scheme.js';

export interface KeptToken {
  token: string;
  /** Milliseconds since the epoch. */
  expiresAt: number | undefined;
}

/** Gets a new token. `abandoned` is cancelled once every client that waits for the token has been closed. */
type ObtainToken = (context: AuthContext, abandoned: Cancellation) => Promise<KeptToken>;

/** One fetch of a token, which all the clients that share an `auth` wait for. */
interface Renewal {
  credential: Promise<Credential>;
  /** The client whose transport it uses. */
  starter: AuthContext;
  waiting: Set<AuthContext>;
  abandoned: Cancellation;
}

const MAX_RENEWAL_MARGIN = 30_000;

export function bearerCredential(token: string, option: string): Credential {
  aString(token, option);
  // A token read from a file or a command usually ends in a line break.
  const trimmed = token.trim();
  aString(trimmed, option);
  aHeaderValue(trimmed, option);
  return { value: `Bearer ${trimmed}` };
}

/** Keeps a token until it expires or is refused. All who need the next one wait for the same fetch. */
export function keepTokens(obtain: ObtainToken): Pick<Scheme, 'header' | 'current' | 'renew' | 'discard'> {
  let kept: { credential: Credential; renewAt: number } | undefined;
  let pending: Renewal | undefined;

  const current = (): Credential | undefined => (kept && Date.now() < kept.renewAt ? kept.credential : undefined);

  async function fetchToken(context: AuthContext, abandoned: Cancellation): Promise<Credential> {
    const { token, expiresAt = expiryOfJwt(token) } = await obtain(context, abandoned);
    const credential = bearerCredential(token, 'auth');
    kept = { credential, renewAt: renewalTime(expiresAt) };
    return credential;
  }

  function startRenewal(starter: AuthContext): Renewal {
    const abandoned = new Cancellation();
    const credential = fetchToken(starter, abandoned).finally(() => {
      pending = undefined;
    });
    return { credential, starter, waiting: new Set(), abandoned };
  }

  async function renew(context: AuthContext): Promise<Credential> {
    if (context.lifetime.reason) throw context.lifetime.reason;
    pending ??= startRenewal(context);
    const { credential, starter, waiting, abandoned } = pending;
    waiting.add(context);
    const unsubscribe = context.lifetime.onCancel((reason) => {
      waiting.delete(context);
      if (waiting.size === 0) abandoned.cancel(reason);
    });
    try {
      return await credential;
    } catch (error) {
      // The starter's transport may have closed with it, so a client that is still open tries with its own.
      if (starter.lifetime.reason && !context.lifetime.reason) return current() ?? (await renew(context));
      throw error;
    } finally {
      unsubscribe();
    }
  }

  return {
    header: 'authorization',
    current,
    renew,
    discard(credential) {
      // A late 401 for an older token must not throw away its successor.
      if (kept?.credential === credential) kept = undefined;
    },
  };
}

/** Shortly before the expiry, so that a token does not run out on its way to the server. */
function renewalTime(expiresAt = Infinity): number {
  const left = expiresAt - Date.now();
  // If a token arrives expired, one of the clocks is wrong, so it is used until the server refuses it.
  return left > 0 ? expiresAt - Math.min(MAX_RENEWAL_MARGIN, left / 10) : Infinity;
}

function expiryOfJwt(token: string): number | undefined {
  try {
    const { exp } = JSON.parse(atob((token.split('.')[1] as string).replaceAll('-', '+').replaceAll('_', '/')));
    return typeof exp === 'number' ? exp * 1000 : undefined;
  } catch {
    return undefined;
  }
}
