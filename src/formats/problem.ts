import type { Fault } from '../model/errors.js';
import { stringifyJson } from '../support/json.js';
import { isRecord, type Values, withoutUndefined } from '../support/values.js';
import { toText } from './coerce.js';
import type { FormatProblem } from './custom.js';
import type { Document } from './document.js';
import {
  type Complaint,
  complaintIn,
  complaintsIn,
  complaintsInSection,
  EXTENDED_INFO,
  isFault,
  isMessageMap,
  messageIn,
} from './faults.js';

/** What an error response says, whatever its format. The body's other members are kept under their own names. */
export interface Problem {
  readonly status: number;
  /** RFC 9457's URI for this kind of problem, as the server wrote it. */
  readonly type?: string;
  readonly title?: string;
  /** RFC 9457's `detail`, or the body's message. For a body in no known shape, a short excerpt of it. */
  readonly detail?: string;
  readonly instance?: string;
  /** The application's own code: the body's `code`, `error_code`, `errorCode` or `logref`, or OAuth's `error`. */
  readonly code?: string | number;
  /** What the server says about single fields. */
  readonly faults: readonly Fault[];
  readonly [member: string]: unknown;
}

/** Members that hold a list of complaints, or an object of them by field. */
const SECTIONS = [
  'errors',
  'invalid-params',
  'invalid_params',
  'violations',
  'fieldErrors',
  'field_errors',
  'details',
  '_issues',
  'issues',
  'issue',
  'ModelState',
  EXTENDED_INFO,
];
/** Members that are usually text, and hold such a list when they are an array. */
const TEXT_OR_LIST = ['detail', 'message', 'messages', 'error'];
const EXCERPT_LENGTH = 200;
const MESSAGES_IN_DETAIL = 5;

/** `bodyText` gives the body with its secrets hidden, for an excerpt. A cut could leave half a secret behind. */
export function readProblem(document: Document, status: number, bodyText?: () => string): Problem {
  const data = document.copyData();
  const body = isRecord(data) ? data : {};
  const error = errorIn(body);
  const embedded = document.relations.embedded.map((child) => child.copyData());
  const complaints = [...complaintsOf(body, error, document.format), ...complaintsInSection(embedded)];

  const own = ownProblemOf(document);
  const title = own.title ?? toText(body.title) ?? toText(body.error);
  const faults = own.faults ?? complaints.filter(isFault);
  const general = [...new Set(complaints.filter(({ field }) => !field).map(({ message }) => message))];
  const said = own.detail ?? [body, error, ...embedded].map(messageIn).find(Boolean) ?? toText(data);
  const detail = said ?? (own.faults ? undefined : general.slice(0, MESSAGES_IN_DETAIL).join(' ') || undefined);
  const isUnderstood = title !== undefined || faults.length > 0;

  // RFC 9457 §3.1: a member of the wrong type is ignored.
  const isStatus = typeof body.status === 'number' && body.status >= 100 && body.status <= 599;
  return withoutUndefined({
    ...body,
    status: isStatus ? (body.status as number) : status,
    type: toText(body.type),
    title,
    detail: detail ?? (isUnderstood ? undefined : excerptOf(document, data, bodyText)),
    instance: toText(body.instance),
    code: own.code ?? codeOf(body, error),
    faults,
  });
}

/** What an error body lists about the request as a whole. Beside a `detail` such as "Invalid request", that is the cause. */
export function readReasons(document: Document): string[] {
  const body = document.copyData();
  if (!isRecord(body) || document.source.isCustom) return [];
  const complaints = complaintsOf(body, errorIn(body), document.format);
  return complaints.filter(({ field }) => !field).map(({ message }) => message);
}

function errorIn(body: Values): Values {
  return [body.error, body._error, body['odata.error']].find(isRecord) ?? {};
}

/** A format that fails on an error body must not hide the response's status. */
export function ownProblemOf({ source }: Document): FormatProblem {
  try {
    return source.readProblem?.() ?? {};
  } catch {
    return {};
  }
}

function codeOf(body: Values, error: Values): string | number | undefined {
  // RFC 6749 §5.2: `error` is a code. Elsewhere it is a phrase, such as "Bad Request".
  const isCode = body.error_description !== undefined || /^[a-z][a-z\d_.-]*$/.test(toText(body.error) ?? '');
  const codes = [
    body.code,
    body.error_code,
    body.errorCode,
    body.errorIdentifier,
    body.logref,
    error.code,
    isCode && body.error,
  ];
  return codes.find((value) => typeof value === 'string' || typeof value === 'number');
}

function complaintsOf(body: Values, error: Values, format: string): Complaint[] {
  // At the top, `name` is the error's own, and `path` is the request's, except in vnd.error.
  const top = { ...body, name: undefined, location: undefined, path: format === 'vnd.error' ? body.path : undefined };
  const single = [complaintIn(top), complaintIn({ ...error, name: undefined, path: undefined })];
  const sections = [
    ...SECTIONS.map((key) => body[key] ?? error[key]),
    // WordPress.
    isRecord(body.data) && isRecord(body.data.params) ? body.data.params : undefined,
    extendedInfoByProperty(body),
    // SAP's OData.
    isRecord(error.innererror) ? error.innererror.errordetails : undefined,
  ];
  const found = [...single.flatMap((one) => (one?.field ? [one] : [])), ...sections.flatMap(complaintsInSection)];
  if (found.length > 0) return found;
  const lists = TEXT_OR_LIST.filter((key) => Array.isArray(body[key]));
  const isByField = isMessageMap(body) && !lists.some((key) => key !== 'message');
  return isByField ? complaintsIn(body) : lists.flatMap((key) => complaintsInSection(body[key]));
}

function extendedInfoByProperty(body: Values): Values {
  const annotations = Object.entries(body).filter(([key]) => key.endsWith(EXTENDED_INFO) && key !== EXTENDED_INFO);
  return Object.fromEntries(annotations.map(([key, messages]) => [key.slice(0, -EXTENDED_INFO.length), messages]));
}

function excerptOf(document: Document, data: unknown, bodyText: (() => string) | undefined): string | undefined {
  const isText = document.format === 'text' || document.format === 'html';
  if (!isText && (data === null || (typeof data === 'object' && Object.keys(data).length === 0))) return undefined;
  const whole = bodyText?.() ?? (isText ? '' : stringifyJson(data));
  const text = (isText ? withoutMarkup(whole.slice(0, 20_000)) : whole.slice(0, 20_000)).replace(/\s+/g, ' ').trim();
  if (text.length <= EXCERPT_LENGTH) return text || undefined;
  // The cut falls between words, so that it splits no token and no character.
  const start = text
    .slice(0, EXCERPT_LENGTH)
    .replace(/[^ ,"]*$/, '')
    .trim();
  return start ? `${start}…` : undefined;
}

function withoutMarkup(text: string): string {
  if (!text.trimStart().startsWith('<')) return text;
  return text.replace(/<(script|style)\b[\s\S]*?(?:<\/\1>|$)|<[^<>]*>/gi, ' ');
}
