import { type ErrorCode, RelwayError } from '../index.js';

/** Whether something that was thrown is a RelwayError with one of these codes. */
export function hasCode(error: unknown, ...codes: ErrorCode[]): error is RelwayError {
  return error instanceof RelwayError && codes.includes(error.code);
}
