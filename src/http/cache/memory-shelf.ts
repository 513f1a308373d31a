import { Lru } from '../../support/lru.js';
import { NONE } from '../../support/values.js';
import type { Entry, Shelf } from './entry.js';

// An entry keeps its parsed document, which takes several times the body's bytes.
const BYTES_PER_BODY_BYTE = 4;
const OVERHEAD = 2048;

export function memoryShelf(maxBytes: number): Shelf {
  const lists = new Lru<readonly Entry[]>(maxBytes);
  const sizeOf = ({ reply, variant }: Entry): number =>
    reply.body.length * BYTES_PER_BODY_BYTE + variant.length + OVERHEAD;
  return {
    isShared: false,
    get: (key) => lists.get(key) ?? NONE,
    set(key, entries) {
      lists.set(
        key,
        entries,
        entries.reduce((size, entry) => size + sizeOf(entry), key.length),
      );
    },
    delete: (key) => lists.delete(key),
  };
}
