import { STATUS_CODES } from 'node:http';

export interface FieldFault {
  field: string;
  detail: string;
}

/** A refusal, which the server sends as application/problem+json. */
export class Problem extends Error {
  constructor(
    readonly status: number,
    detail: string,
    readonly extras: { headers?: Record<string, string>; faults?: FieldFault[] } = {},
  ) {
    super(detail);
  }

  toJSON(): object {
    return {
      title: STATUS_CODES[this.status],
      status: this.status,
      detail: this.message,
      errors: this.extras.faults?.map(({ field, detail }) => ({ pointer: `#/${field}`, detail })),
    };
  }
}
