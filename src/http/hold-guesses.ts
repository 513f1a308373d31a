import { RelwayError } from '../model/errors.js';
import type { Layer } from './exchange.js';
import type { Guess } from './guess.js';

/**
 * Keeps what a guessed request brought from the layers above, until a walk needs it. A guess that is dropped therefore
 * leads to no retry, redirect, new token, cookie or cache entry, and does not count for the breaker.
 */
export const holdGuesses: Layer = (next) => (exchange) => {
  const { guess, cancellation } = exchange;
  if (!guess) return next(exchange);
  if (guess.isNeeded) return next({ ...exchange, guess: undefined });
  return next(exchange).then(
    async (reply) => {
      if (guess.isNeeded) return reply;
      if (reply.status >= 400) throw failed(guess);
      const isSuccess = reply.status < 300 || reply.status === 304;
      if (!(isSuccess && guess.isLinked)) await cancellation.race(guess.needed);
      return reply;
    },
    (error: unknown) => {
      throw guess.isNeeded || cancellation.reason ? error : failed(guess);
    },
  );
};

/** The layers above ignore `ABORTED`. If the walk turns out to need the URL, it sends an ordinary request. */
function failed(guess: Guess): RelwayError {
  guess.hasFailed = true;
  return new RelwayError('ABORTED', 'A guessed request failed before it was needed.');
}
