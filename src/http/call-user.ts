import { messageOf, RelwayError } from '../model/errors.js';
import { type Cancellation, withinTime } from './cancellation.js';

/** Runs a token or discovery function. Such a function asks some other service, so its failure counts as the network's. */
export function callUser<T>(
  name: string,
  ask: () => T | Promise<T>,
  timeout: number,
  lifetime: Cancellation,
): Promise<T> {
  const answer = (async () => ask())().catch((cause: unknown) => {
    throw new RelwayError('NETWORK_ERROR', `The ${name} function failed: ${messageOf(cause)}`, { cause });
  });
  return withinTime(
    lifetime.race(answer),
    timeout,
    () => new RelwayError('TIMEOUT', `The ${name} function gave no answer in ${timeout} ms.`),
  );
}
