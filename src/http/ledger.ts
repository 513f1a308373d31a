import type { Outcome } from '../model/errors.js';

const ORDER: Outcome[] = ['not-sent', 'rejected', 'unknown', 'applied'];

/** Follows one write through all its attempts. Doubt never goes away: a lost reply outranks a later rejection. */
export class WriteLedger {
  /** The attempts that may have reached the server. */
  sent = 0;
  #settled: Outcome = 'not-sent';
  #unanswered = 0;
  /** What the answers before the latest one came to. */
  #earlier: Outcome = 'not-sent';

  get outcome(): Outcome {
    return this.#unanswered > 0 && this.#settled !== 'applied' ? 'unknown' : this.#settled;
  }

  /** The server certainly has not applied it. */
  get isUnapplied(): boolean {
    return this.outcome === 'not-sent' || this.outcome === 'rejected';
  }

  sending(): void {
    this.sent++;
    this.#unanswered++;
  }

  /** The attempt announced by `sending` turned out never to have left. */
  neverLeft(): void {
    this.sent--;
    this.#unanswered--;
  }

  /** The attempt announced by `sending` got a status line. */
  answered(status: number): void {
    this.#unanswered--;
    this.#settle(outcomeOf(status));
  }

  /** An attempt that no transport of ours made. */
  told(outcome: Outcome): void {
    if (outcome !== 'not-sent') this.sent++;
    this.#settle(outcome);
  }

  /** Corrects what the latest answer meant, as when a 303 leads to a login page. Earlier attempts still count. */
  overrule(outcome: Outcome): void {
    this.#settled = this.#earlier;
    this.#settle(outcome);
  }

  #settle(outcome: Outcome): void {
    this.#earlier = this.#settled;
    if (ORDER.indexOf(outcome) > ORDER.indexOf(this.#settled)) this.#settled = outcome;
  }
}

/** A write may be sent again, to the same URL or another, only if the server certainly has not applied it. */
export function canRepeatWrite({ ledger }: { readonly ledger?: WriteLedger | undefined }): boolean {
  return ledger === undefined || ledger.outcome === 'not-sent' || ledger.outcome === 'rejected';
}

export function outcomeOf(status: number): Outcome {
  // A 202 only promises the work, a 302 may lead to a login page, and a gateway sends 5xx after the work as well as before.
  if (status === 202 || status === 302 || (status >= 500 && status !== 501)) return 'unknown';
  return status < 300 || status === 303 ? 'applied' : 'rejected';
}
