import { ExactNumber } from '../../support/json.js';
import { isPlain, own, setOwn, type Values } from '../../support/values.js';

/** Changes with each dotted name nested, as in `address.city`, unless the data has a member of that very name. */
export function nestChanges(changes: Values, data: Values): Values {
  let nested: Values = {};
  for (const [name, value] of Object.entries(changes)) {
    const [head = '', ...rest] = name.split('.');
    const parent = own(data, head);
    if (rest.length === 0 || Object.hasOwn(data, name) || !(isPlain(parent) || parent === null)) {
      nested = mergeValues(nested, { [name]: value });
    } else nested = mergeValues(nested, { [head]: nestChanges({ [rest.join('.')]: value }, parent ?? {}) });
  }
  return nested;
}

/** Whether `nestChanges` leaves a dot in a name that the data does not have. An annotation such as `a@odata.bind` may. */
export function isUnnestable(name: string, data: Values): boolean {
  const [head = '', ...rest] = name.split('.');
  if (rest.length === 0 || Object.hasOwn(data, name) || head.includes('@')) return false;
  const parent = own(data, head);
  return !(isPlain(parent) || parent === null) || isUnnestable(rest.join('.'), parent ?? {});
}

/** The data with the changes applied. Objects are merged, and any other value replaces the old one. */
export function mergeValues(data: Values, changes: Values): Values {
  const merged = { ...data };
  for (const [name, change] of Object.entries(changes)) {
    if (change === undefined) continue;
    const current = own(data, name);
    setOwn(merged, name, isPlain(change) && isPlain(current) ? mergeValues(current, change) : change);
  }
  return merged;
}

/** A caller who copies a number from `data` has its rounded value, and means the digits that the server sent. */
export function restoreDigits(change: unknown, current: unknown): unknown {
  if (current instanceof ExactNumber) return change === Number(current.digits) ? current : change;
  if (isPlain(change) && isPlain(current)) {
    const members = Object.entries(change).map(([name, member]) => [name, restoreDigits(member, own(current, name))]);
    return Object.fromEntries(members);
  }
  if (!Array.isArray(change) || !Array.isArray(current)) return change;
  // A list's members may have moved, so one that is not in its old place is looked up by its value.
  const moved = new Map(current.map((member) => [roundedText(member), member]));
  return change.map((member, i) => {
    const text = roundedText(member);
    const twin = text === roundedText(current[i]) ? current[i] : (moved.get(text) ?? current[i]);
    return restoreDigits(member, twin);
  });
}

/** The changes that differ from the data, so that `{ ...data, count }` names only `count`. */
export function withoutUnchanged(changes: Values, data: Values): Values {
  const changed: Values = {};
  for (const [name, change] of Object.entries(changes)) {
    const current = own(data, name);
    if (isPlain(change) && isPlain(current)) {
      const inner = withoutUnchanged(change, current);
      if (Object.keys(inner).length > 0) setOwn(changed, name, inner);
    } else if (!isEqual(change, current)) setOwn(changed, name, change);
  }
  return changed;
}

function isEqual(a: unknown, b: unknown): boolean {
  if (a instanceof ExactNumber && b instanceof ExactNumber) return a.digits === b.digits;
  if (Array.isArray(a) && Array.isArray(b)) return a.length === b.length && a.every((one, i) => isEqual(one, b[i]));
  if (!isPlain(a) || !isPlain(b)) return Object.is(a, b);
  const names = Object.keys(a);
  return names.length === Object.keys(b).length && names.every((name) => isEqual(a[name], own(b, name)));
}

function roundedText(value: unknown): string | undefined {
  return JSON.stringify(value, function (this: Values, name, member: unknown) {
    const original = this[name];
    if (original instanceof ExactNumber) return Number(original.digits);
    return typeof member === 'bigint' ? `${member}n` : member;
  });
}

/** The changes as JSON Patch (RFC 6902), in which `add` also replaces a member. */
export function toJsonPatch(changes: Values, data: Values, prefix = ''): Values[] {
  return Object.entries(changes).flatMap(([name, value]) => {
    const path = `${prefix}/${name.replaceAll('~', '~0').replaceAll('/', '~1')}`;
    const current = own(data, name);
    if (isPlain(value) && isPlain(current)) return toJsonPatch(value, current, path);
    return [{ op: current === undefined ? 'add' : 'replace', path, value }];
  });
}
