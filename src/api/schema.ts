import { invalidOption, RelwayError } from '../model/errors.js';
import type { Session } from '../navigation/session.js';
import type { Snapshot } from '../navigation/snapshot.js';
import { listed } from '../support/nearest.js';
import { messageOf } from '../support/printable.js';
import { runSync } from './run.js';

/** What a Standard Schema says about a value. */
export interface SchemaVerdict {
  readonly value?: unknown;
  readonly issues?:
    | readonly { message: string; path?: readonly (PropertyKey | { key: PropertyKey })[] | undefined }[]
    | undefined;
}

/** The part of Standard Schema that `as` uses. zod, Valibot and ArkType schemas all have it. */
export interface StandardSchema<Output> {
  readonly '~standard': {
    /** Judges a value, at once or later. */
    readonly validate: (value: unknown) => SchemaVerdict | Promise<SchemaVerdict>;
    readonly types?: { readonly output: Output } | undefined;
  };
}

export function checkData<Output>(
  session: Session,
  { document, visit }: Snapshot,
  schema: StandardSchema<Output>,
): Output {
  const { url } = visit.reply;
  const fail = (error: RelwayError): never =>
    runSync(session, visit, () => {
      throw error;
    });
  const threw = (cause: unknown): never =>
    fail(
      new RelwayError('SCHEMA_MISMATCH', `The schema threw on the data of ${url}: ${messageOf(cause)}`, { url, cause }),
    );
  const judge = ({ value, issues }: SchemaVerdict): Output => {
    if (!issues) return value as Output;
    const faults = issues.map(({ message, path = [] }) => ({
      field: Array.from(path, (part) => String(typeof part === 'object' ? part.key : part)).join('.'),
      message,
    }));
    const list = listed(faults.map(({ field, message }) => (field ? `"${field}": ${message}` : message)));
    return fail(
      new RelwayError('SCHEMA_MISMATCH', `The data of ${url} does not fit the schema: ${list}.`, { url, faults }),
    );
  };

  if (typeof schema?.['~standard']?.validate !== 'function')
    fail(invalidOption('schema', 'must be a zod schema or another Standard Schema'));
  let verdict: SchemaVerdict | Promise<SchemaVerdict>;
  try {
    verdict = schema['~standard'].validate(document.copyData());
  } catch (cause) {
    return threw(cause);
  }
  return verdict instanceof Promise ? (verdict.then(judge, threw) as Output) : judge(verdict);
}
