import { printable } from '../support/printable.js';

/** The kinds of thing that relway tolerates and reports. */
export type WarningCode =
  | 'BROKEN_CONTROL'
  | 'SPEC_VIOLATION'
  | 'DEPRECATED'
  | 'UNUSED_PARAM'
  | 'RULE_IGNORED'
  | 'DATA_LOSS'
  | 'UNGUARDED_WRITE'
  | 'UNCERTAIN_WRITE'
  | 'AMBIGUOUS_VALUE'
  | 'PRECISION_LOST'
  | 'BAD_ENCODING'
  | 'UNREAD_ITEMS'
  | 'UNEXPECTED_CONTENT'
  | 'STALE'
  | 'STORE_FAILED'
  | 'LISTENER_FAILED';

/** Something that was wrong but did not stop the work. As a string, it is its message. */
export class Warning {
  readonly code: WarningCode;
  readonly message: string;

  constructor(code: WarningCode, message: string) {
    this.code = code;
    this.message = printable(message);
    Object.freeze(this);
  }

  /** Its message. */
  toString(): string {
    return this.message;
  }
}

export type Warn = (code: WarningCode, message: string) => void;
