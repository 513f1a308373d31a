import { aString, type Check, listOf, must } from '../support/checks.js';
import { SecretNames } from './secret-names.js';

/** How requests are matched with recorded ones. */
export interface ReplayOptions {
  /** Parameters and fields whose values change from run to run, such as a timestamp or a nonce. */
  ignore?: readonly string[] | undefined;
  /** Headers, parameters, fields and properties that look like secrets by their names, and are not. */
  keep?: readonly string[] | undefined;
}

export const aFile = must(
  'a path or a file URL',
  (file) => (typeof file === 'string' && file !== '') || file instanceof URL,
);
export const names = listOf(aString);
export const replayChecks = { ignore: names, keep: names } satisfies Record<keyof ReplayOptions, Check>;

/** Tells whether a value under a name may differ from the recorded one. */
export function freeNames({ ignore, keep }: ReplayOptions): (name: string) => boolean {
  const free = new SecretNames(ignore, keep);
  return (name) => free.has(name);
}
