type Sequence<T> = AsyncGenerator<T, void, undefined>;

/**
 * The members of each batch, one by one. It is written by hand because an async generator makes `items()` on 10,000
 * embedded items a third slower, which is past its target. Once `signal` has fired, the rest of the batch is dropped, so
 * that the source gets to throw.
 */
export function flatten<In, Out>(
  batches: Sequence<In[]>,
  wrap: (member: In) => Out,
  signal?: AbortSignal,
): Sequence<Out> {
  let batch: In[] = [];
  let at = 0;
  let waiting = 0;
  let last: Promise<unknown> = Promise.resolve();
  const isAtHand = (): boolean => at < batch.length && !signal?.aborted;
  const take = (): IteratorResult<Out, void> => ({ done: false, value: wrap(batch[at++] as In) });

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
      batch = [];
      const next = await batches.next();
      if (next.done) return next;
      [batch, at] = [next.value, 0];
    }
    return take();
  }

  const end = (how: () => Promise<unknown>): Promise<IteratorResult<Out, void>> =>
    inTurn(async () => {
      batch = [];
      await how();
      return { done: true, value: undefined };
    });

  const sequence: Sequence<Out> = {
    next: () => (waiting === 0 && isAtHand() ? Promise.resolve(take()) : inTurn(refill)),
    return: () => end(() => batches.return()),
    throw: (error) => end(() => batches.throw(error)),
    [Symbol.asyncIterator]: () => sequence,
  };
  return sequence;
}
