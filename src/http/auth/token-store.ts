import { Warning } from '../../model/warning.js';
import { messageOf } from '../../support/printable.js';
import { withinTime } from '../cancellation.js';
import { digest, readVersioned, type Store } from '../store.js';
import type { AuthContext } from './scheme.js';
import type { KeptToken } from './token-keeper.js';

export interface Tokens extends KeptToken {
  refreshToken: string | undefined;
  savedAt: number;
}

interface TokenStore {
  load(context: AuthContext): Promise<Tokens | undefined>;
  save(context: AuthContext, tokens: Tokens): Promise<unknown>;
}

const VERSION = 1;
const TIMEOUT = 2000;

/** OAuth 2 tokens in a user's store. Whatever goes wrong there is a warning. */
export function tokenStore(store: Store, identity: string): TokenStore {
  async function attempt<T>(
    { telemetry, lifetime }: AuthContext,
    work: (key: string) => Promise<T>,
  ): Promise<T | undefined> {
    try {
      const key = `relway-token-${await digest(identity)}`;
      return await withinTime(lifetime.race(work(key)), TIMEOUT, () => new Error(`it gave no answer in ${TIMEOUT} ms`));
    } catch (error) {
      telemetry.warn(new Warning('STORE_FAILED', `The token store failed: ${messageOf(error)}`));
      return undefined;
    }
  }

  return {
    load: (context) =>
      attempt(context, async (key) => {
        const text = await store.get(key);
        if (text === undefined || text === null) return undefined;
        const { token, savedAt, expiresAt = 0, refreshToken = '' } = readVersioned(text, VERSION);
        if (
          typeof token !== 'string' ||
          typeof savedAt !== 'number' ||
          typeof expiresAt !== 'number' ||
          typeof refreshToken !== 'string'
        ) {
          throw new Error('an entry is corrupt');
        }
        return { token, savedAt, expiresAt: expiresAt || undefined, refreshToken: refreshToken || undefined };
      }),
    save: (context, tokens) =>
      attempt(context, async (key) => store.set(key, JSON.stringify({ version: VERSION, ...tokens }))),
  };
}
