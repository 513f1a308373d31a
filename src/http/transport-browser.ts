import { looksSecret } from '../support/secrets.js';
import type { Send } from './exchange.js';
import { type Fetch, type FetchPlatform, fetchTransport } from './transport-fetch.js';

const BROWSER: FetchPlatform = {
  initOf({ headers, isConfidential }) {
    // A browser hides a redirect that it does not follow, and of all secrets drops only Authorization when it does.
    const hasSecret =
      isConfidential || Object.keys(headers).some((name) => name !== 'authorization' && looksSecret(name));
    // `no-cache` makes the browser revalidate its own cache, which healing must get past.
    return { headers, redirect: hasSecret ? 'manual' : 'follow', cache: 'no-cache' };
  },
  streamsBlobs: false,
};

export function browserTransport(fetch: Fetch, maxBytes: number): Send {
  return fetchTransport(fetch, maxBytes, BROWSER);
}
