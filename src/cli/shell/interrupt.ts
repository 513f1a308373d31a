import { AsyncLocalStorage } from 'node:async_hooks';
import { type Middleware, RelwayError } from '../../index.js';

const signals = new AsyncLocalStorage<AbortSignal>();

const aborted = (): RelwayError => new RelwayError('ABORTED', 'The call was aborted.');

function until<T>(signal: AbortSignal, work: () => Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const onAbort = (): void => reject(aborted());
    if (signal.aborted) return onAbort();
    signal.addEventListener('abort', onAbort);
    work()
      .then(resolve, reject)
      .finally(() => signal.removeEventListener('abort', onAbort));
  });
}

/** Runs a user's code, which passes no signal on. Once the signal aborts, none of the code's requests goes out. */
export function runInterruptibly<T>(signal: AbortSignal, work: () => Promise<T>): Promise<T> {
  return until(signal, () => signals.run(signal, work));
}

/** The client's half of `runInterruptibly`. */
export const interruptible: Middleware = (request, next) => {
  const signal = signals.getStore();
  return signal ? until(signal, () => next(request)) : next(request);
};
