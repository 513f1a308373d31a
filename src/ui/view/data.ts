import { exactData } from '../../explore/exact.js';
import { isNumeric } from '../../explore/write/fields.js';
import type { Resource } from '../../index.js';
import { isPlain } from '../../support/values.js';
import type { DataNode } from '../protocol.js';

const MEMBERS_AT_ONCE = 100;
/** Nested members come unasked until about this many are shown. */
const MAX_UNFOLDED = 60;
// Finding the server's digits parses the body again, which would make a long list slow to open.
const MAX_EXACT_BYTES = 200_000;

/** Gives the address of the URL at a path in the data. */
export type AddressAt = (path: string[]) => string;

export const isWebUrl = (text: string | undefined): text is string =>
  text !== undefined && /^https?:\/\/[^\s{}]+$/i.test(text) && URL.canParse(text);

export function shownData(resource: Resource): unknown {
  return resource.bytes().length > MAX_EXACT_BYTES ? resource.data : exactData(resource);
}

function keysOf(value: unknown, from: number, count: number): string[] {
  if (!Array.isArray(value)) return isPlain(value) ? Object.keys(value).slice(from, from + count) : [];
  return value.slice(from, from + count).map((_, i) => String(from + i));
}

const memberOf = (value: unknown, key: string): unknown => (value as Record<string, unknown>)[key];

class Tree {
  readonly #addressAt: AddressAt;
  #room = MAX_UNFOLDED;

  constructor(addressAt: AddressAt) {
    this.#addressAt = addressAt;
  }

  node(value: unknown, path: string[]): DataNode {
    const key = path.at(-1) ?? '';
    if (typeof value === 'string')
      return { key, kind: 'string', text: value, address: isWebUrl(value) ? this.#addressAt(path) : undefined };
    if (isNumeric(value)) return { key, kind: 'number', text: String(value) };
    if (typeof value === 'boolean') return { key, kind: 'boolean', text: String(value) };
    if (!Array.isArray(value) && !isPlain(value)) return { key, kind: 'null', text: 'null' };
    const count = Array.isArray(value) ? value.length : Object.keys(value).length;
    const isUnfolded = path.length === 0 || (count <= this.#room && path.length <= 3);
    const members = isUnfolded ? this.members(value, path, 0) : undefined;
    return { key, kind: Array.isArray(value) ? 'list' : 'object', count, members };
  }

  members(value: unknown, path: string[], from: number): DataNode[] {
    const keys = keysOf(value, from, MEMBERS_AT_ONCE);
    this.#room -= keys.length;
    return keys.map((key) => this.node(memberOf(value, key), [...path, key]));
  }
}

/** A member that `isInTable` starts folded, since the page shows it already. */
export function dataTree(
  data: unknown,
  addressAt: AddressAt,
  isInTable: (name: string, value: unknown) => boolean,
): DataNode {
  const root = new Tree(addressAt).node(data, []);
  const members = root.members?.map((node) =>
    isInTable(node.key, memberOf(data, node.key)) ? { ...node, members: undefined } : node,
  );
  return { ...root, members };
}

/** More members of the list or object that `positions` lead to. */
export function membersAt(data: unknown, positions: number[], from: number, addressAt: AddressAt): DataNode[] {
  const path: string[] = [];
  let value = data;
  for (const position of positions) {
    const [key] = keysOf(value, position, 1);
    if (key === undefined) return [];
    path.push(key);
    value = memberOf(value, key);
  }
  return new Tree(addressAt).members(value, path, from);
}
