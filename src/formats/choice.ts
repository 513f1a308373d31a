import type { Choice, ChoicesLink } from '../model/controls.js';
import { copy, isRecord, own, type Values, valueAt, withoutUndefined } from '../support/values.js';
import { toText } from './coerce.js';

/** The properties of a member that hold its value and its title. */
export type ChoiceNames = Pick<ChoicesLink, 'valueField' | 'titleField'>;

/** A choice for each member that has a value. */
export function toChoices(members: readonly unknown[], { valueField, titleField }: ChoiceNames = {}): Choice[] {
  return members.flatMap((member) => {
    if (!isRecord(member)) return member === null ? [] : [{ value: copy(member) }];
    const title = toText(propertyAt(member, titleField) ?? member.prompt ?? member.title);
    // A member that lacks the named property must not offer its own URL or its title instead.
    const isNamed = valueField !== undefined && valueField !== 'value';
    const fallback = isNamed ? undefined : (propertyAt(member, '_links.self.href') ?? title);
    const value = propertyAt(member, valueField) ?? member.value ?? fallback;
    return value === undefined ? [] : [withoutUndefined({ value: copy(value), title })];
  });
}

/** Servers name a nested property with dots, or as a JSON Pointer (RFC 6901). */
function propertyAt(member: Values, path: string | undefined): unknown {
  if (!path?.startsWith('/')) return path === undefined ? undefined : valueAt(member, path);
  let value: unknown = member;
  for (const token of path.slice(1).split('/')) {
    value = own(Object(value), token.replaceAll('~1', '/').replaceAll('~0', '~'));
  }
  return value;
}
