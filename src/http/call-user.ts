import { RelwayError } from '../model/errors.js';
import { messageOf } from '../support/printable.js';
import { type Cancellation, withinTime } from './cancellation.js';

/** Runs the user's token or discovery function. Such a function asks another service, so a failure is a `NETWORK_ERROR`. */
export function callUser<T>(
  option: 'auth' | 'root',
  ask: () => T | Promise<T>,
  timeout: number,
  lifetime: Cancellation,
): Promise<T> {
  const name = option === 'auth' ? 'token' : option;
  const answer = (async () => ask())().catch((cause: unknown) => {
    throw new RelwayError('NETWORK_ERROR', `The ${name} function failed: ${messageOf(cause)}`, { option, cause });
  });
  return withinTime(
    lifetime.race(answer),
    timeout,
    () => new RelwayError('TIMEOUT', `The ${name} function gave no answer in ${timeout} ms.`, { option }),
  );
}
