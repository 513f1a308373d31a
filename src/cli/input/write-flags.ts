import type { SubmitOptions, UpdateOptions, WriteOptions } from '../../index.js';
import { withoutUndefined } from '../../support/values.js';

/** The flags of a write, in the shell and outside it. */
export interface WriteFlags {
  yes?: boolean;
  dryRun?: boolean;
  /** Send what the form does not allow: servers publish wrong rules too. */
  force?: boolean;
  /** `false` takes a 202 for the answer. */
  wait?: boolean;
  /** Fail if the resource has changed since it was read. */
  ifMatch?: boolean;
  headers?: Record<string, string> | undefined;
}

export function fillOptions({ force }: WriteFlags): Pick<SubmitOptions, 'validate' | 'unknownFields'> {
  return force ? { validate: false, unknownFields: 'send' } : {};
}

export function writeOptions({ wait, headers }: WriteFlags): WriteOptions {
  return withoutUndefined({ wait: wait === false ? undefined : true, headers });
}

export function submitOptions(flags: WriteFlags): SubmitOptions {
  return { ...fillOptions(flags), ...writeOptions(flags), ...(flags.ifMatch && { ifMatch: true }) };
}

export function updateOptions(flags: WriteFlags, action?: string): UpdateOptions {
  return withoutUndefined({ ...fillOptions(flags), ...writeOptions(flags), action });
}
