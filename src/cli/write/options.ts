import type { SubmitOptions } from '../../index.js';
import { withoutUndefined } from '../../support/values.js';

/** The flags of `do`, in the shell and outside it. */
export interface WriteFlags {
  yes?: boolean;
  dryRun?: boolean;
  /** Send what the form does not allow: servers publish wrong rules too. */
  force?: boolean;
  /** `false` takes a 202 for the answer. */
  wait?: boolean;
}

export function fillOptions({ force }: WriteFlags): Pick<SubmitOptions, 'validate' | 'unknownFields'> {
  return force ? { validate: false, unknownFields: 'send' } : {};
}

export function submitOptions(flags: WriteFlags): SubmitOptions {
  return withoutUndefined({ ...fillOptions(flags), wait: flags.wait === false ? undefined : true });
}
