import { aString, type Check, listOf, must } from '../support/checks.js';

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
export const aNameList = listOf(aString);
export const replayChecks = { ignore: aNameList, keep: aNameList } satisfies Record<keyof ReplayOptions, Check>;
