import type { Send } from './exchange.js';
import { type Fetch, fetchTransport } from './transport-fetch.js';

export function browserTransport(fetch: Fetch, maxBytes: number): Send {
  return fetchTransport(fetch, maxBytes, true);
}
