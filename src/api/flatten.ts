type Stream<T> = AsyncGenerator<T, void, undefined>;

/**
 * The members of each run, one by one. It is no generator, since a `yield` costs more than reading an embedded item.
 * Once `signal` has fired, what is at hand is dropped, so that the source gets to throw.
 */
export function flatten<In, Out>(runs: Stream<In[]>, wrap: (member: In) => Out, signal?: AbortSignal): Stream<Out> {
  let run: In[] = [];
  let at = 0;
  let waiting = 0;
  let last: Promise<unknown> = Promise.resolve();
  const isAtHand = (): boolean => at < run.length && !signal?.aborted;
  const take = (): IteratorResult<Out, void> => ({ done: false, value: wrap(run[at++] as In) });

  /** Calls that overlap take turns, as a generator's do. */
  async function inTurn(work: () => Promise<IteratorResult<Out, void>>): Promise<IteratorResult<Out, void>> {
    const previous = last;
    let endTurn = (): void => {};
    last = new Promise<void>((resolve) => {
      endTurn = resolve;
    });
    waiting++;
    try {
      await previous;
      return await work();
    } finally {
      waiting--;
      endTurn();
    }
  }

  async function refill(): Promise<IteratorResult<Out, void>> {
    while (!isAtHand()) {
      run = [];
      const next = await runs.next();
      if (next.done) return next;
      [run, at] = [next.value, 0];
    }
    return take();
  }

  const end = (how: () => Promise<unknown>): Promise<IteratorResult<Out, void>> =>
    inTurn(async () => {
      run = [];
      await how();
      return { done: true, value: undefined };
    });

  const stream: Stream<Out> = {
    next: () => (waiting === 0 && isAtHand() ? Promise.resolve(take()) : inTurn(refill)),
    return: () => end(() => runs.return()),
    throw: (error) => end(() => runs.throw(error)),
    [Symbol.asyncIterator]: () => stream,
  };
  return stream;
}
