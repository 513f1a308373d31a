import type { ClientOptions } from 'relway';

/** Node's own `fetch` is wrapped, because relway would otherwise go straight to the dispatcher beneath it. */
export const BOTH_TRANSPORTS: [string, ClientOptions][] = [
  ['undici', {}],
  ['a custom fetch', { fetch: (url, init) => fetch(url, init) }],
];
