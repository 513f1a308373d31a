import { constants } from 'node:os';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** What must still be done if the process ends now, the latest first. */
const cleanups: (() => Promise<void>)[] = [];

/** Ends the process in the middle of its work, once the cleanups that `finishing` was given are done. */
export async function exitEarly(code: number): Promise<void> {
  const results = await Promise.allSettled(cleanups.map((cleanup) => cleanup()));
  process.exit(results.some(({ status }) => status === 'rejected') ? 1 : code);
}

/** Runs work and then a cleanup, which is also done when a signal or a closed pipe ends the process. */
export async function finishing<T>(work: () => Promise<T>, cleanup: () => Promise<void>): Promise<T> {
  let done: Promise<void> | undefined;
  const once = (): Promise<void> => {
    done ??= cleanup();
    return done;
  };
  const onSignal = (signal: (typeof SIGNALS)[number]): Promise<void> => exitEarly(128 + constants.signals[signal]);
  cleanups.unshift(once);
  for (const signal of SIGNALS) process.on(signal, onSignal);
  try {
    return await work();
  } finally {
    await once().finally(() => {
      cleanups.splice(cleanups.indexOf(once), 1);
      for (const signal of SIGNALS) process.off(signal, onSignal);
    });
  }
}
