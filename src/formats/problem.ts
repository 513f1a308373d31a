import type { Fault } from '../model/errors.js';
import { asList, isRecord, type Values, withoutUndefined } from '../support/values.js';
import { toText } from './coerce.js';
import type { Document } from './document.js';

/** What an error response says, whatever its format. The body's other members are kept under their own names. */
export interface Problem {
  readonly status: number;
  /** RFC 9457's URI for this kind of problem. */
  readonly type?: string;
  readonly title?: string;
  /** RFC 9457's `detail`, or else the body's `message`. */
  readonly detail?: string;
  readonly instance?: string;
  /** The application's own code: the body's `code`, `error_code`, `errorCode` or `logref`. */
  readonly code?: string | number;
  /** What the server says about single fields. */
  readonly faults: readonly Fault[];
  readonly [member: string]: unknown;
}

const FAULT_LISTS = [
  'errors',
  'invalid-params',
  'invalid_params',
  'violations',
  'fieldErrors',
  'field_errors',
  'details',
];

export function readProblem(document: Document, status: number): Problem {
  const data = document.copyData();
  const body = isRecord(data) ? data : {};
  const error = isRecord(body.error) ? body.error : {};
  const embedded = document.relations.embedded.map((child) => child.copyData());
  const code = [body.code, body.error_code, body.errorCode, body.errorIdentifier, body.logref, error.code]
    .concat(body.error_description === undefined ? [] : [body.error])
    .find((value) => typeof value === 'string' || typeof value === 'number');
  const details = [body, error, ...embedded].map((part) => (isRecord(part) ? messageIn(part) : undefined));
  return withoutUndefined({
    ...body,
    status: typeof body.status === 'number' ? body.status : status,
    type: toText(body.type),
    title: toText(body.title) ?? toText(body.error),
    detail: details.find(Boolean) ?? toText(data),
    instance: toText(body.instance),
    code: code as string | number | undefined,
    faults: [
      // A top-level `path` is a field in vnd.error, but the request's path in Spring's error body.
      ...faultIn({ ...body, name: undefined, path: document.format === 'vnd.error' ? body.path : undefined }),
      ...FAULT_LISTS.flatMap((key) => faultsIn(body[key] ?? error[key])),
      ...embedded.flatMap(faultIn),
    ],
  });
}

function messageIn(part: Values): string | undefined {
  return toText(
    part.detail ?? part.message ?? part.reason ?? part.error_description ?? part.defaultMessage ?? part.msg,
  );
}

/** A list of faults, or an object of messages keyed by field. */
function faultsIn(section: unknown): Fault[] {
  if (!isRecord(section)) return asList(section).flatMap(faultIn);
  return Object.entries(section).flatMap(([field, messages]) =>
    asList(messages).flatMap((message) => faultIn(isRecord(message) ? { field, ...message } : { field, message })),
  );
}

function faultIn(part: unknown): Fault[] {
  if (!isRecord(part)) return [];
  const pointer = isRecord(part.source) ? part.source.pointer : part.pointer;
  const field = toText(part.field ?? part.property ?? part.propertyPath ?? part.name ?? pointer ?? part.path);
  const message = messageIn(part) ?? toText(part.title);
  if (field === undefined || message === undefined) return [];
  return [{ field: /^#?\//.test(field) ? field.replace(/^#?\//, '').replaceAll('/', '.') : field, message }];
}
