import { type Cancellation, startTimer } from '../cancellation.js';

/**
 * Runs `work` while no other process does so for the same `key`, and releases the lock when `work` has settled.
 * It should free itself if its holder dies.
 */
export type Lock = <T>(key: string, work: () => Promise<T>) => Promise<T>;

export interface LockedWork<T> {
  key: string;
  /** Milliseconds to wait for the lock. The work itself may take longer. */
  patience: number;
  abandoned: Cancellation;
  work(): Promise<T>;
  /** Called in place of `work` when the lock could not be had. */
  withoutLock(cause: unknown): Promise<T>;
}

/** Settles as the work did. A lock that fails while it is released costs nothing, since the work is done by then. */
export async function underLock<T>(
  lock: Lock,
  { key, patience, abandoned, work, withoutLock }: LockedWork<T>,
): Promise<T> {
  let started: Promise<T> | undefined;
  let failure: unknown = new Error('it ended without running the work');
  let isWaiting = true;

  await new Promise<void>((resolve) => {
    const stopWaiting = (cause: unknown): void => {
      failure = cause ?? failure;
      isWaiting = false;
      clearTimeout(timer);
      resolve();
    };
    const timer = startTimer(() => stopWaiting(new Error(`it was not free within ${patience} ms`)), patience);
    abandoned.onCancel(stopWaiting);
    const run = async (): Promise<void> => {
      if (isWaiting) started ??= work();
      await started?.catch(() => {});
    };
    (async () => lock(key, run))().then(() => stopWaiting(undefined), stopWaiting);
  });

  if (started) return started;
  if (abandoned.reason) throw abandoned.reason;
  return withoutLock(failure);
}
