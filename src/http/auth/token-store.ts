import { messageOf } from '../../support/printable.js';
import { isRecord, type Values } from '../../support/values.js';
import { withinTime } from '../cancellation.js';
import { digest, type Store } from '../store.js';
import type { KeptToken } from './token-keeper.js';

export interface Tokens extends KeptToken {
  refreshToken: string | undefined;
  /** Orders the entries of one grant: each is later than the one that it replaces, whatever the clocks say. */
  savedAt: number;
  /** A digest of the `scope` and `params` that the access token was asked for with. Older entries have none. */
  askedFor?: string | undefined;
}

/** The entry is there but cannot be understood, so asking the store again would not help. */
export class CorruptEntry extends Error {}

const VERSION = 1;
const TIMEOUT = 2000;

/** The tokens of one grant in a user's store. Each method throws when the store fails, however the store reports that. */
export class TokenStore {
  readonly #store: Store;
  readonly #identity: string;
  readonly #formerIdentity: string;
  #hasFormerEntry = false;

  /** Release 0.1 made the key from `formerIdentity`, which holds the client secret. */
  constructor(store: Store, identity: string, formerIdentity: string) {
    this.#store = store;
    this.#identity = identity;
    this.#formerIdentity = formerIdentity;
  }

  key(): Promise<string> {
    return keyOf(this.#identity);
  }

  async load(): Promise<Tokens | undefined> {
    const tokens = await this.#get(this.#identity);
    const former = this.#formerIdentity === this.#identity ? undefined : await this.#get(this.#formerIdentity);
    this.#hasFormerEntry = former !== undefined;
    return former && former.savedAt > (tokens?.savedAt ?? 0) ? former : tokens;
  }

  /** Copies an entry from its former key, so that it survives a change of secret. Call it under the lock. */
  async migrate(tokens: Tokens): Promise<void> {
    if (this.#hasFormerEntry && !(await this.#get(this.#identity))) await this.#set(this.#identity, tokens);
  }

  async save(tokens: Tokens): Promise<void> {
    await this.#set(this.#identity, tokens);
    // A process of the older release may still read the former key, and must not find a spent token there.
    if (this.#hasFormerEntry) await this.#set(this.#formerIdentity, tokens);
  }

  async #get(identity: string): Promise<Tokens | undefined> {
    const key = await keyOf(identity);
    const { result, errors } = await this.#call(() => this.#store.get(key));
    if (result !== undefined && result !== null) return parseTokens(result);
    if (errors.length > 0) throw new Error(messageOf(errors[0]));
    return undefined;
  }

  async #set(identity: string, tokens: Tokens): Promise<void> {
    const key = await keyOf(identity);
    const { errors } = await this.#call(() => this.#store.set(key, JSON.stringify({ version: VERSION, ...tokens })));
    if (errors.length > 0) throw new Error(messageOf(errors[0]));
  }

  /** Keyv does not throw: it emits `error`, and then answers as if the key were missing or the value stored. */
  async #call(operation: () => unknown): Promise<{ result: unknown; errors: unknown[] }> {
    const emitter = this.#store as Partial<Record<'on' | 'off', (event: string, listener: unknown) => void>>;
    const errors: unknown[] = [];
    const listener = (error: unknown): number => errors.push(error);
    if (emitter.off) emitter.on?.('error', listener);
    try {
      const result = await withinTime(operation(), TIMEOUT, () => new Error(`it gave no answer in ${TIMEOUT} ms`));
      return { result, errors };
    } finally {
      if (emitter.on) emitter.off?.('error', listener);
    }
  }
}

async function keyOf(identity: string): Promise<string> {
  return `relway-token-${await digest(identity)}`;
}

function parseTokens(text: unknown): Tokens {
  const { version, token, savedAt, expiresAt, refreshToken, askedFor } = parseObject(text);
  if (typeof version === 'number' && version > VERSION)
    throw new Error(`an entry has version ${version}, and this release reads up to ${VERSION}`);
  const isWhole =
    version === VERSION &&
    typeof token === 'string' &&
    typeof savedAt === 'number' &&
    typeof (expiresAt ?? 0) === 'number' &&
    typeof (refreshToken ?? '') === 'string';
  if (!isWhole) throw new CorruptEntry('an entry is corrupt');
  return {
    token,
    savedAt,
    expiresAt: (expiresAt as number) || undefined,
    refreshToken: (refreshToken as string) || undefined,
    askedFor: typeof askedFor === 'string' ? askedFor : undefined,
  };
}

/** The parser's own error is dropped, because it quotes the text. */
function parseObject(text: unknown): Values {
  try {
    const json: unknown = JSON.parse(text as string);
    return isRecord(json) ? json : {};
  } catch {
    return {};
  }
}
