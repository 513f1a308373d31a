import type { Convention } from './convention.js';

/** Eve refuses a write that lacks the item's `_etag`, and one that sends its `_`-prefixed properties back. */
export const eve: Convention = {
  applies: ({ data }) => typeof data._etag === 'string' && '_updated' in data,
  editing: ({ data }) => ({
    method: 'PATCH',
    type: 'application/json',
    etag: `"${String(data._etag).replaceAll('"', '')}"`,
  }),
};
