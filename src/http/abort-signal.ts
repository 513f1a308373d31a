import { RelwayError } from '../model/errors.js';
import { Cancellation } from './cancellation.js';

interface Subscription {
  cancellation: Cancellation;
  abort(): void;
  users: number;
}

// Calls that share a signal share one listener, because Node warns of a leak at the eleventh.
const subscriptions = new WeakMap<AbortSignal, Subscription>();

/**
 * Calls `listener` with an `ABORTED` error when the signal aborts, or at once if it has.
 * Returns the release function. Node never collects an `AbortSignal.any()` that has a listener, so always call it.
 */
export function onAbort(signal: AbortSignal, listener: (reason: RelwayError) => void): () => void {
  const subscription = subscriptions.get(signal) ?? subscribe(signal);
  subscription.users++;
  const unsubscribe = subscription.cancellation.onCancel(listener);
  let isReleased = false;
  return () => {
    if (isReleased) return;
    isReleased = true;
    unsubscribe();
    if (--subscription.users > 0) return;
    signal.removeEventListener?.('abort', subscription.abort);
    subscriptions.delete(signal);
  };
}

function subscribe(signal: AbortSignal): Subscription {
  const cancellation = new Cancellation();
  const abort = (): void =>
    cancellation.cancel(new RelwayError('ABORTED', 'The call was aborted by its signal.', { cause: signal.reason }));
  if (signal.aborted) abort();
  else signal.addEventListener('abort', abort);
  const subscription = { cancellation, abort, users: 0 };
  subscriptions.set(signal, subscription);
  return subscription;
}
