import type { Fault } from '../model/errors.js';
import { asList, isRecord, type Values } from '../support/values.js';
import { toText } from './coerce.js';

/** One thing that an error body says. Without a field, it is about the request as a whole. */
export interface Complaint {
  field: string | undefined;
  message: string;
}

/** Redfish's annotation for messages. After a property's name, they are about that property. */
export const EXTENDED_INFO = '@Message.ExtendedInfo';

const MESSAGE_KEYS = [
  'detail',
  'message',
  'Message',
  'reason',
  'error_description',
  'defaultMessage',
  'msg',
  'description',
  'diagnostics',
  'errorMessage',
  'hydra:description',
  'MessageId',
];
const FIELD_KEYS = [
  'field',
  'property',
  'propertyPath',
  'name',
  'pointer',
  'path',
  'loc',
  'param',
  'target',
  'instancePath',
];
/** Members that list the fields of one complaint, in FHIR and in Redfish. */
const FIELD_LIST_KEYS = ['expression', 'location', 'RelatedProperties'];
/** Keys under which a map of fields keeps what concerns none of them. */
const NO_FIELD = new Set(['', 'non_field_errors', '__all__', '_schema', 'base']);

export function isFault(complaint: Complaint): complaint is Fault {
  return complaint.field !== undefined;
}

export function messageIn(part: unknown): string | undefined {
  if (!isRecord(part)) return undefined;
  // OData 2 and 3 write a message as `{ lang, value }`, and FHIR has `details.text`.
  const inner = [isRecord(part.message) && part.message.value, isRecord(part.details) && part.details.text];
  return [...MESSAGE_KEYS.map((key) => part[key]), ...inner].map(toText).find(Boolean);
}

/** A list of complaints, or an object of messages by field, which may nest. */
export function complaintsIn(section: unknown, path: readonly string[] = []): Complaint[] {
  const field = path.filter((key) => !NO_FIELD.has(key)).join('.') || undefined;
  if (typeof section === 'string') return section ? [{ field, message: section }] : [];
  if (Array.isArray(section)) {
    // In a list of maps, the position says which member of the field is meant.
    const isMap = (member: unknown): boolean => isRecord(member) && !complaintIn(member);
    return section.flatMap((member, index) => complaintsIn(member, isMap(member) ? [...path, String(index)] : path));
  }
  if (!isRecord(section)) return [];
  const single = path.length > 0 ? complaintIn(section) : undefined;
  if (single) return [{ ...single, field: single.field ?? field }];
  return Object.entries(section).flatMap(([key, member]) => complaintsIn(member, [...path, key]));
}

/** Like `complaintsIn`, for a member of the body that is known to hold complaints. */
export function complaintsInSection(section: unknown): Complaint[] {
  if (!Array.isArray(section)) return complaintsIn(section);
  return section.flatMap((member) => (isRecord(member) ? (complaintIn(member) ?? []) : complaintsIn(member)));
}

/** An object that is one complaint. */
export function complaintIn(part: Values): Complaint | undefined {
  // GitHub and PayPal may give a field only a code, such as `missing_field`.
  const code = typeof part.field === 'string' ? toText(part.code ?? part.issue) : undefined;
  const message = messageIn(part) ?? toText(part.title) ?? code;
  if (message === undefined) return undefined;
  const { pointer, parameter } = isRecord(part.source) ? part.source : ({} as Values);
  const places = [
    pointer,
    parameter,
    ...FIELD_KEYS.map((key) => part[key]),
    ...FIELD_LIST_KEYS.map((key) => asList(part[key])[0]),
  ];
  return { field: places.map(fieldAt).find(Boolean), message };
}

/** A field's dotted name, from a name, a JSON pointer or a list of keys. */
function fieldAt(place: unknown): string | undefined {
  // FastAPI starts the list with the part of the request.
  if (Array.isArray(place)) return place.slice(['body', 'query'].includes(place[0]) ? 1 : 0).join('.');
  const text = toText(place);
  if (text === undefined || !/^(?:#?\/|#$)/.test(text)) return text;
  // RFC 6901 §4 and §6: `~1` is a slash and `~0` a tilde, and a pointer in a fragment is percent-encoded too.
  const pointer = text.startsWith('#') ? percentDecoded(text.slice(1)) : text;
  return pointer
    .split('/')
    .slice(1)
    .map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'))
    .join('.');
}

function percentDecoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** Whether a body is only lists of messages by field, as Django REST Framework and Rails send. */
export function isMessageMap(value: unknown): boolean {
  const isMessages = (member: unknown): boolean =>
    Array.isArray(member) ? member.every((one) => typeof one === 'string' || isMessageMap(one)) : isMessageMap(member);
  return isRecord(value) && Object.values(value).every(isMessages);
}
