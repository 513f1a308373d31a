import type { RelwayError } from '../model/errors.js';

type Listener = (reason: RelwayError) => void;

const noop = (): void => {};

/** An AbortSignal without the cost: each request needs several, and a real one takes microseconds to make. */
export class Cancellation {
  reason: RelwayError | undefined;
  /** Most have one listener, for which a Set would be the greater part of their cost. */
  #first: Listener | undefined;
  #others: Set<Listener> | undefined;

  cancel(reason: RelwayError): void {
    if (this.reason) return;
    this.reason = reason;
    this.#first?.(reason);
    for (const listener of this.#others ?? []) listener(reason);
    this.#first = this.#others = undefined;
  }

  /** Calls the listener on cancellation, or at once if that has happened. Returns the function that unsubscribes. */
  onCancel(listener: Listener): () => void {
    if (this.reason) {
      listener(this.reason);
      return noop;
    }
    if (this.#first || this.#others?.size) {
      this.#others ??= new Set();
      const others = this.#others.add(listener);
      return () => others.delete(listener);
    }
    this.#first = listener;
    return () => {
      if (this.#first === listener) this.#first = undefined;
    };
  }

  /** Stops waiting for work that cannot itself be stopped. */
  race<T>(work: PromiseLike<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      const unsubscribe = this.onCancel(reject);
      Promise.resolve(work).then(resolve, reject).then(unsubscribe);
    });
  }

  async sleep(milliseconds: number): Promise<void> {
    let timer: Timer | undefined;
    try {
      await this.race(
        new Promise<void>((resolve) => {
          timer = startTimer(resolve, milliseconds);
        }),
      );
    } finally {
      clearTimeout(timer);
    }
  }
}

export type Timer = ReturnType<typeof setTimeout>;

/** A longer delay, such as Infinity, would overflow and fire at once. */
export function startTimer(callback: () => void, milliseconds: number): Timer {
  return setTimeout(callback, Math.min(milliseconds, 2 ** 31 - 1));
}

/** Node drops its list of same-length timers with the last one, unless that was unreferenced, and is slow to make it again. */
export function stopTimer(timer: Timer): void {
  timer.unref?.();
  clearTimeout(timer);
}

/** Settles like the work, or with `late()` once the time is up. */
export function withinTime<T>(work: T | PromiseLike<T>, milliseconds: number, late: () => Error): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = startTimer(() => reject(late()), milliseconds);
    Promise.resolve(work)
      .then(resolve, reject)
      .then(() => clearTimeout(timer));
  });
}
