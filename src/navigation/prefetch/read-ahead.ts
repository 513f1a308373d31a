import { Guess } from '../../http/guess.js';
import type { Call } from '../call.js';
import type { Position } from '../failure.js';
import type { Read } from '../read.js';
import { tolerantSnapshot } from '../request.js';
import type { Session } from '../session.js';
import type { Snapshot } from '../snapshot.js';
import { Guesses } from './guesses.js';

/** What a loop reads while its caller works: the next page, and then the first items that this page links to. */
export class ReadAhead {
  readonly guesses: Guesses;
  readonly #session: Session;
  #nextPage: Promise<Snapshot | undefined> | undefined;
  /** The count of the client's own changes when the current page was handed out. */
  #changes: number;
  #hasEnded = false;

  constructor(session: Session) {
    this.guesses = new Guesses(session);
    this.#session = session;
    this.#changes = session.ownChanges.count;
  }

  /** Starts to read the next page, if there is one. Each write makes that useless, so a loop that writes goes without. */
  page(call: Call, from: Position, read: Read | undefined): void {
    const { count } = this.#session.ownChanges;
    const hasWritten = count !== this.#changes;
    this.#changes = count;
    if (hasWritten) this.guesses.dropAll();
    this.#nextPage = read && !hasWritten && !this.#hasEnded ? this.#readPage(call, from, read) : undefined;
  }

  /** Runs work on the next page once that has come, unless the loop has moved on by then. */
  whenNextPage(work: (page: Snapshot) => void): void {
    const awaited = this.#nextPage;
    void awaited?.then((page) => {
      const isCurrent = awaited === this.#nextPage && this.#changes === this.#session.ownChanges.count;
      if (page && isCurrent) work(page);
    });
  }

  item(call: Call, from: Position, read: Read): void {
    void this.guesses.send(call, from, read, new Guess({ isLinked: true }));
  }

  end(): void {
    this.#hasEnded = true;
    this.#nextPage = undefined;
    this.guesses.dropAll();
  }

  async #readPage(call: Call, from: Position, read: Read): Promise<Snapshot | undefined> {
    const answer = await this.guesses.send(call, from, read, new Guess({ isLinked: true }));
    return answer && answer.reply.status < 300
      ? tolerantSnapshot(this.#session, from, answer.exchange, answer.reply)
      : undefined;
  }
}
