import type { Outcome } from '../model/errors.js';

const ORDER: Outcome[] = ['not-sent', 'rejected', 'unknown', 'applied'];

/** Tracks the outcome of one write over all its attempts. After a lost reply, a later rejection leaves it `unknown`. */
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

  /** An attempt is about to leave. The outcome is `unknown` until `answered` or `neverLeft` follows. */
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

  /** Records an attempt that middleware made by itself. */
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
  // A 202 only promises the work (RFC 9110 §15.3.3), and a 302 may lead to a login page. A gateway can send a 5xx after
  // the work was done (§15.6.3, §15.6.5), whereas a 501 says that the method is not supported at all (§15.6.2).
  if (status === 202 || status === 302 || (status >= 500 && status !== 501)) return 'unknown';
  return status < 300 || status === 303 ? 'applied' : 'rejected';
}
