import { hasCode, RelwayError } from '../../model/errors.js';
import { Warning } from '../../model/warning.js';
import { messageOf } from '../../support/printable.js';
import { Cancellation, startTimer } from '../cancellation.js';
import { digest } from '../store.js';
import { type Lock, underLock } from './lock.js';
import type { AuthContext } from './scheme.js';
import { accessTokenIn, readTokenResponse, type TokenEndpoint, tokenRequest } from './token-request.js';
import { CorruptEntry, type TokenStore, type Tokens } from './token-store.js';

export interface GrantSettings {
  endpoint: TokenEndpoint;
  /** The configured refresh token. Without one, the client's own credentials can always get new tokens. */
  firstRefreshToken: string | undefined;
  store: TokenStore | undefined;
  lock: Lock | undefined;
}

const FIRST_SAVE_DELAY = 250;
const MAX_SAVE_DELAY = 30_000;

/**
 * The tokens of one OAuth 2 grant, from one renewal to the next.
 *
 * A server that rotates refresh tokens revokes the grant when it sees one twice (RFC 9700 §4.14.2). So a refresh token
 * that may be spent is never sent, and a new one is kept whatever else fails.
 */
export class Grant {
  readonly #settings: GrantSettings;
  #latest: Tokens | undefined;
  /** The access token that was last given out. A renewal means that it has expired or was refused. */
  #lastUsed: string | undefined;
  /** The store lacks `#latest`, as saving it failed. */
  #isUnsaved = false;

  constructor(settings: GrantSettings) {
    this.#settings = settings;
  }

  async nextTokens(context: AuthContext, abandoned: Cancellation): Promise<Tokens> {
    const { store, lock } = this.#settings;
    const work = (): Promise<Tokens> => this.#loadOrRequest(context, abandoned);
    const withoutLock = async (cause: unknown): Promise<Tokens> => {
      await this.#load(context);
      const stored = await this.#unusedTokens();
      if (!stored) this.#goOnWithout(context, 'lock', cause);
      return stored ?? work();
    };
    // The holder's own request takes up to one timeout.
    const patience = 2 * context.timeout;
    const tokens = await (store && lock
      ? underLock(lock, { key: await store.key(), patience, abandoned, work, withoutLock })
      : work());
    this.#lastUsed = tokens.token;
    return tokens;
  }

  async #loadOrRequest(context: AuthContext, abandoned: Cancellation): Promise<Tokens> {
    // Another process may have renewed the tokens, and spent the refresh token that this one holds.
    await this.#load(context);
    const stored = await this.#unusedTokens();
    if (stored) {
      await this.#settings.store?.migrate(stored).catch((error: unknown) => warn(context, 'store', error));
      return stored;
    }

    const { firstRefreshToken } = this.#settings;
    const refreshToken = this.#latest?.refreshToken ?? firstRefreshToken;
    try {
      return await this.#request(context, refreshToken, abandoned);
    } catch (error) {
      // A refresh token that came with client credentials is only a convenience (RFC 6749 §4.4.3).
      if (!refreshToken || firstRefreshToken || !hasCode(error, 'HTTP_ERROR')) throw error;
      return this.#request(context, undefined, abandoned);
    }
  }

  /** The latest tokens, if their access token is still good, is for this scope, and has not been tried here. */
  async #unusedTokens(): Promise<Tokens | undefined> {
    const tokens = this.#latest;
    if (!tokens?.token || tokens.token === this.#lastUsed || (tokens.expiresAt ?? Infinity) <= Date.now())
      return undefined;
    return tokens.askedFor === undefined || tokens.askedFor === (await this.#askedFor()) ? tokens : undefined;
  }

  async #request(context: AuthContext, refreshToken: string | undefined, abandoned: Cancellation): Promise<Tokens> {
    const { endpoint } = this.#settings;
    const askedFor = this.#settings.store && (await this.#askedFor());
    if (abandoned.reason) throw abandoned.reason;
    const request = tokenRequest(endpoint, refreshToken);
    context.telemetry.secrets.addHeaders(request.headers);
    context.telemetry.secrets.setLive('refresh token', refreshToken ?? '');

    const sentAt = Date.now();
    // Once a refresh token is on its way, only the reply holds its successor, so closing the client does not abort it.
    const answer = readTokenResponse(await context.send(request, refreshToken ? new Cancellation() : abandoned));
    // RFC 6749 §6: a new refresh token replaces the old one. It is kept even if the access token proves unusable.
    const rotated = typeof answer.refresh_token === 'string' ? answer.refresh_token : '';
    const savedAt = Math.max(sentAt, (this.#latest?.savedAt ?? 0) + 1);
    let tokens: Tokens = { token: '', expiresAt: 1, refreshToken: rotated || refreshToken, savedAt, askedFor };
    try {
      tokens = { ...tokens, ...accessTokenIn(answer, endpoint.tokenUrl, sentAt) };
      return tokens;
    } finally {
      if (tokens.token || rotated) {
        this.#adopt(context, tokens);
        await this.#save(context, tokens, FIRST_SAVE_DELAY);
      }
    }
  }

  #askedFor(): Promise<string> {
    const { scope, params } = this.#settings.endpoint;
    return digest(JSON.stringify([scope, params]));
  }

  #adopt(context: AuthContext, tokens: Tokens): void {
    this.#latest = tokens;
    context.telemetry.secrets.setLive('refresh token', tokens.refreshToken ?? '');
  }

  async #load(context: AuthContext): Promise<void> {
    try {
      const stored = await this.#settings.store?.load();
      if (!stored || stored.savedAt <= (this.#latest?.savedAt ?? 0)) return;
      this.#adopt(context, stored);
      this.#isUnsaved = false;
    } catch (error) {
      // A corrupt entry has lost its token for good, so the one at hand is all that is left to try.
      if (error instanceof CorruptEntry) warn(context, 'store', error);
      else this.#goOnWithout(context, 'store', error);
    }
  }

  /** Warns that the store or the lock failed, and throws if the refresh token at hand may then be a spent one. */
  #goOnWithout(context: AuthContext, part: 'store' | 'lock', cause: unknown): void {
    warn(context, part, cause);
    if (!this.#mayHoldSpentToken()) return;
    const message = `The token ${part} failed: ${messageOf(cause)}. The refresh token was not sent, because it may be spent, and the server would then revoke the grant.`;
    throw new RelwayError('NETWORK_ERROR', message, { option: `auth.${part}`, cause });
  }

  #mayHoldSpentToken(): boolean {
    const { firstRefreshToken, lock } = this.#settings;
    if (!firstRefreshToken) return false;
    if (!this.#latest) return true;
    const serverRotates = this.#latest.refreshToken !== firstRefreshToken;
    // A lock says that other processes share the grant. They cannot have spent a token that never reached the store.
    return serverRotates && lock !== undefined && !this.#isUnsaved;
  }

  /** After a failure it keeps trying in the background, because a restart would lose a token that is only in memory. */
  async #save(context: AuthContext, tokens: Tokens, delay: number): Promise<void> {
    try {
      await this.#settings.store?.save(tokens);
      if (this.#latest === tokens) this.#isUnsaved = false;
    } catch (error) {
      if (delay === FIRST_SAVE_DELAY) warn(context, 'store', error);
      this.#isUnsaved = true;
      if (this.#settings.firstRefreshToken) this.#saveLater(context, tokens, delay);
    }
  }

  #saveLater(context: AuthContext, tokens: Tokens, delay: number): void {
    const longer = Math.min(2 * delay, MAX_SAVE_DELAY);
    const tryAgain = async (): Promise<void> => {
      if (this.#latest !== tokens) return;
      try {
        // A save that was reported as failed may have arrived, and another process may have renewed it since.
        const stored = await this.#settings.store?.load();
        if (stored && stored.savedAt >= tokens.savedAt) this.#isUnsaved = false;
        else if (this.#latest === tokens) await this.#save(context, tokens, longer);
      } catch {
        this.#saveLater(context, tokens, longer);
      }
    };
    startTimer(tryAgain, delay).unref?.();
  }
}

function warn({ telemetry }: AuthContext, part: 'store' | 'lock', cause: unknown): void {
  telemetry.warn(new Warning('STORE_FAILED', `The token ${part} failed: ${messageOf(cause)}`));
}
