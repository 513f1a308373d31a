import { onAbort } from '../../http/abort-signal.js';
import { Cancellation } from '../../http/cancellation.js';
import type { Exchange, Reply } from '../../http/exchange.js';
import type { Guess } from '../../http/guess.js';
import { hasCode, RelwayError } from '../../model/errors.js';
import type { Answer, Call, GuessSource } from '../call.js';
import { Failure, type Position } from '../failure.js';
import type { Read } from '../read.js';
import { toGetExchange } from '../request.js';
import type { Session } from '../session.js';

/** A guess that has been sent, and neither used nor dropped. */
interface Pending {
  exchange: Exchange;
  guess: Guess;
  reply: Promise<Reply>;
  /** Whom it went out as. */
  credential: Promise<string | undefined>;
  /** The count of the client's own changes when it was sent. */
  changes: number;
}

const DROPPED = new RelwayError('ABORTED', 'The guessed request was not needed.');

/** The GETs that one walk or one loop has sent ahead. Its owner calls `dropAll` when it ends. */
export class Guesses implements GuessSource {
  readonly #session: Session;
  readonly #pending = new Map<string, Pending>();

  constructor(session: Session) {
    this.#session = session;
  }

  /** Sends a GET ahead, if its origin is trusted. Gives its answer, or nothing if it fails; it never rejects. */
  async send(call: Call, from: Position, read: Read, guess: Guess): Promise<Answer | undefined> {
    const session = this.#session;
    if (!session.isTrusted(read.url) || this.#pending.has(keyOf(read))) return undefined;
    // A read-ahead outlives the call that starts it, so it has a cancellation of its own.
    const cancellation = new Cancellation();
    const cancel = (reason: RelwayError): void => cancellation.cancel(reason);
    const stops = [session.lifetime.onCancel(cancel), call.signal && onAbort(call.signal, cancel)];
    const exchange = { ...toGetExchange({ ...call, cancellation }, from, read), guess };
    const credential = session.credentialOf(read.url).catch(() => undefined);
    const reply = session.send(exchange);
    this.#pending.set(keyOf(read), { exchange, guess, reply, credential, changes: session.ownChanges.count });
    this.#count('sent');
    try {
      return { exchange, reply: await reply };
    } catch {
      return undefined;
    } finally {
      for (const stop of stops) stop?.();
    }
  }

  /** The answer to a guess of this read, if one was sent and an ordinary request would not have fared differently. */
  async take(call: Call, from: Position, read: Read): Promise<Answer | undefined> {
    const pending = this.#pending.get(keyOf(read));
    if (!pending) return undefined;
    this.#pending.delete(keyOf(read));
    if (!(await this.#isUsable(call, pending))) return this.#drop(pending);

    const { exchange, guess, reply } = pending;
    guess.markNeeded();
    const stop = call.cancellation.onCancel((reason) => exchange.cancellation.cancel(reason));
    try {
      const answer = { exchange, reply: await reply };
      this.#count('used');
      return answer;
    } catch (error) {
      // An open circuit refuses every guess, but may let an ordinary request through as its probe.
      if (hasCode(error, 'CIRCUIT_OPEN') || guess.hasFailed) return this.#drop(pending);
      this.#count('used');
      throw new Failure(error, { ...from, request: exchange });
    } finally {
      stop();
    }
  }

  dropAll(): void {
    for (const pending of this.#pending.values()) this.#drop(pending);
    this.#pending.clear();
  }

  /** A reply is never used after a write that may have outdated it, nor for another user than it was fetched for. */
  async #isUsable(call: Call, { exchange, guess, credential, changes }: Pending): Promise<boolean> {
    const { ownChanges } = this.#session;
    const [then, now] = [await credential, await this.#session.credentialOf(exchange.url).catch(() => undefined)];
    const isSameUser = then !== undefined && then === now;
    return isSameUser && changes === ownChanges.count && !guess.hasFailed && exchange.cacheMode === call.cacheMode;
  }

  #drop({ exchange }: Pending): undefined {
    exchange.cancellation.cancel(DROPPED);
    this.#count('dropped');
  }

  #count(what: 'sent' | 'used' | 'dropped'): void {
    const { guesses } = this.#session.telemetry.counters;
    if (guesses) guesses[what]++;
  }
}

function keyOf({ url, accept }: Read): string {
  return `${url} ${accept}`;
}
