import { NONE } from '../../support/values.js';
import type { Exchange, Reply } from '../exchange.js';
import { parseCacheControl } from './cache-control.js';
import type { CacheKey } from './entry.js';

// These differ between requests for the same thing, so they select a variant only when `Vary` names them.
const INCIDENTAL = /^(?:cache-control|traceparent|tracestate|baggage|x-(?:request|correlation)-id)$/;

/**
 * Any header may be a credential, so requests that differ in one never share an entry. That is stricter than `Vary`
 * (RFC 9111 §4.1). Undefined when the caller's own headers ask to go past the cache (§4.3.2, §5.2.1.5).
 */
export function variantOf(headers: Exchange['headers']): string | undefined {
  let variant = '';
  for (const name of Object.keys(headers).sort()) {
    if (name === 'range' || name.startsWith('if-')) return undefined;
    if (!INCIDENTAL.test(name)) variant += `${name}:${headers[name]}\n`;
  }
  return parseCacheControl(headers['cache-control']).has('no-store') ? undefined : variant;
}

/** The key's variant, together with the incidental headers that the reply's `Vary` names. RFC 9111 §4.1. */
export function variantFor({ variant, headers }: CacheKey, reply: Reply): string {
  let full = variant;
  for (const name of namesIn(reply.headers.vary)) if (INCIDENTAL.test(name)) full += `${name}=${headers[name]}\n`;
  return full;
}

/** The names in a header that lists headers, in lower case. */
export function namesIn(list: string | undefined): readonly string[] {
  return list === undefined ? NONE : list.toLowerCase().split(/[\s,]+/);
}
