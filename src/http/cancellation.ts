import type { RelwayError } from '../model/errors.js';

type Listener = (reason: RelwayError) => void;

const noop = (): void => {};

/**
 * A light AbortSignal whose reason is a RelwayError. A call makes one and each request two more, and a real signal
 * with one listener costs about 6 µs, which is more than three cached hops take.
 */
export class Cancellation {
  reason: RelwayError | undefined;
  /** Most have one listener, and so need no Set. */
  #first: Listener | undefined;
  #others: Set<Listener> | undefined;

  cancel(reason: RelwayError): void {
    if (this.reason) return;
    this.reason = reason;
    this.#first?.(reason);
    for (const listener of this.#others ?? []) listener(reason);
    this.#first = undefined;
    this.#others = undefined;
  }

  /** Calls the listener on cancellation, or at once if that has happened. Returns the function that unsubscribes. */
  onCancel(listener: Listener): () => void {
    if (this.reason) {
      listener(this.reason);
      return noop;
    }
    if (this.#first || this.#others) this.#others = (this.#others ?? new Set<Listener>()).add(listener);
    else this.#first = listener;
    return () => {
      if (this.#first === listener) this.#first = undefined;
      else this.#others?.delete(listener);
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

/** `setTimeout` with the delay capped, because one above 32 bits, such as Infinity, fires at once. */
export function startTimer(callback: () => void, milliseconds: number): Timer {
  return setTimeout(callback, Math.min(milliseconds, 2 ** 31 - 1));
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
