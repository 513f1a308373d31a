// Names come from servers and users, so `__proto__` and `constructor` must be ordinary keys everywhere.

export type Values = Record<string, unknown>;

export const NONE: readonly never[] = Object.freeze([]);

export function isRecord(value: unknown): value is Values {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** An object literal, as opposed to a Date, a Blob or another instance. */
export function isPlain(value: unknown): value is Values {
  if (!isRecord(value)) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

export function own(record: Readonly<Values> | undefined, key: string): unknown {
  return record !== undefined && Object.hasOwn(record, key) ? record[key] : undefined;
}

export function setOwn<T>(record: Record<string, T>, key: string, value: NoInfer<T>): void {
  if (key !== '__proto__') record[key] = value;
  else Object.defineProperty(record, key, { value, enumerable: true, writable: true, configurable: true });
}

/** The value under a key, or else along a dotted path. */
export function valueAt(root: unknown, path: string): unknown {
  if (isRecord(root) && Object.hasOwn(root, path)) return root[path];
  let value = root;
  for (const key of path.split('.')) value = typeof value === 'object' && value ? own(value as Values, key) : undefined;
  return value;
}

export function asList(value: unknown): readonly unknown[] {
  if (Array.isArray(value)) return value;
  return value === undefined || value === null ? NONE : [value];
}

// biome-ignore lint/suspicious/noShadowRestrictedNames: inside for-in, V8 drops this check but not Object.hasOwn.
const { hasOwnProperty } = Object.prototype;

/** A deep copy of lists and object literals. Instances are shared. */
export function copy<T>(value: T): T {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(copy) as T;
  if (Object.getPrototypeOf(value) !== Object.prototype && !isPlain(value)) return value;
  // Spreading clones an object's whole layout at once, which is several times faster than adding each key.
  const result: Values = { ...(value as Values) };
  for (const key in result) {
    const member = result[key];
    if (typeof member === 'object' && member !== null && hasOwnProperty.call(result, key)) result[key] = copy(member);
  }
  return result as T;
}

export function copyExcept(record: Values, isOmitted: (key: string) => boolean): Values {
  const result: Values = {};
  // This runs for each embedded item. Written so, with no call for a plain member, it takes half the time.
  for (const key in record) {
    if (isOmitted(key) || !hasOwnProperty.call(record, key)) continue;
    const member = record[key];
    if (typeof member === 'object' || key === '__proto__') setOwn(result, key, copy(member));
    else result[key] = member;
  }
  return result;
}

export function deepFreeze<T>(value: T): T {
  if (Array.isArray(value) || isPlain(value))
    for (const member of Object.values(Object.freeze(value))) deepFreeze(member);
  return value;
}

export function withoutUndefined<T extends object>(record: T): T {
  const result: Values = {};
  for (const key in record) if (record[key] !== undefined) setOwn(result, key, record[key]);
  return result as T;
}

/** Adds to the list under a key. */
export function append<K, V>(lists: Map<K, V[]>, key: K, value: V): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}

/** Takes a value out of the list under a key, and drops a list that is left empty. */
export function removeFrom<K, V>(lists: Map<K, V[]>, key: K, value: V): void {
  const others = lists.get(key)?.filter((other) => other !== value);
  if (others?.length) lists.set(key, others);
  else lists.delete(key);
}

export function isEmpty(value: unknown): boolean {
  return value === undefined || value === null || value === '' || (Array.isArray(value) && value.length === 0);
}

export function isSameBytes(a: Uint8Array, b: Uint8Array): boolean {
  return a === b || (a.length === b.length && a.every((byte, i) => byte === b[i]));
}
