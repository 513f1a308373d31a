import { constants } from 'node:os';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
let lastDuty: (() => Promise<void>) | undefined;

/** Ends the process in the middle of its work, once the duty that `finishing` was given is done. */
export async function exitEarly(code: number): Promise<void> {
  const status = await (lastDuty?.() ?? Promise.resolve()).then(
    () => code,
    () => 1,
  );
  process.exit(status);
}

/** Runs work and then a duty, which is also done when a signal or a closed pipe ends the process. */
export async function finishing<T>(work: () => Promise<T>, duty: () => Promise<void>): Promise<T> {
  let done: Promise<void> | undefined;
  const once = (): Promise<void> => {
    done ??= duty();
    return done;
  };
  const onSignal = (signal: (typeof SIGNALS)[number]): Promise<void> => exitEarly(128 + constants.signals[signal]);
  lastDuty = once;
  for (const signal of SIGNALS) process.on(signal, onSignal);
  try {
    return await work();
  } finally {
    await once().finally(() => {
      lastDuty = undefined;
      for (const signal of SIGNALS) process.off(signal, onSignal);
    });
  }
}
