import { type ErrorDetails, type Fault, hasCode, RelwayError } from '../model/errors.js';

// A fault's message never repeats the value, which may be a password.

export function describeFaults(faults: readonly Fault[]): string {
  return faults.map(({ field, message }) => `"${field}" ${message}`).join('; ');
}

/** The error for one value that cannot be sent as it was meant. */
export function unsendable(field: string, message: string, details?: ErrorDetails): RelwayError {
  const faults = [{ field, message }];
  return new RelwayError('INVALID_FORM', `The request was not sent: ${describeFaults(faults)}.`, {
    ...details,
    faults,
  });
}

/** The faults that an error names, so that they can be reported with others. Any other error is thrown again. */
export function faultsOf(error: unknown): readonly Fault[] {
  if (hasCode(error, 'INVALID_FORM', 'INVALID_LINK') && error.faults) return error.faults;
  throw error;
}
