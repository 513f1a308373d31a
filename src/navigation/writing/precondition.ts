import { editingOf } from '../../formats/conventions/index.js';
import type { Reply } from '../../http/exchange.js';
import { Warning } from '../../model/warning.js';
import { isSameBytes } from '../../support/values.js';
import { type Call, forOtherRequests, withCacheMode, withHeaders } from '../call.js';
import { get } from '../request.js';
import type { Snapshot } from '../snapshot.js';

/** The header that makes a write fail if its resource has changed (RFC 9110, section 13.1). */
export type Precondition = { 'if-match': string } | { 'if-unmodified-since': string };

// Apache, Caddy, Jetty and others add the coding to the ETag of a compressed reply, and then compare without it.
const CODING_SUFFIX = /(?:--?|;|:)(?:gzip|gz|br|deflate|df|zstd)(?="?$)/i;

/** An embedded copy came under its parent's validators, which say nothing about the copy's own URL. */
function headersOf({ document, visit }: Snapshot): Reply['headers'] {
  return document.parent ? {} : visit.reply.headers;
}

export function hasValidator(snapshot: Snapshot): boolean {
  const { etag, 'last-modified': modified } = headersOf(snapshot);
  if (editingOf(snapshot.document)?.etag) return true;
  return (etag !== undefined && (!isWeak(etag) || isCompressed(snapshot))) || modified !== undefined;
}

export function matchStrongEtag(snapshot: Snapshot): Precondition | undefined {
  const { etag } = headersOf(snapshot);
  return etag?.startsWith('"') ? { 'if-match': etag } : undefined;
}

/** `If-Match` for a strong ETag, else `If-Unmodified-Since`. A weak ETag never matches (RFC 9110, section 13.1.1). */
export async function findPrecondition(call: Call, snapshot: Snapshot): Promise<Precondition | undefined> {
  const { etag, 'last-modified': modified } = headersOf(snapshot);
  // Some styles keep the tag in the data, and compare weak tags too.
  const ofStyle = editingOf(snapshot.document)?.etag;
  if (ofStyle && (!etag || isWeak(etag) || etag.includes(ofStyle))) return { 'if-match': ofStyle };
  const strong = etag && (isWeak(etag) ? await strongEtagOf(call, snapshot, etag) : etag);
  if (strong) return { 'if-match': strong };
  return modified ? { 'if-unmodified-since': modified } : undefined;
}

/** A proxy that compresses, such as nginx, weakens the server's ETag. An uncompressed read shows the strong one. */
async function strongEtagOf(call: Call, snapshot: Snapshot, weak: string): Promise<string | undefined> {
  if (!isCompressed(snapshot) || snapshot.visit.sent.method !== 'GET') return undefined;
  const { reply } = snapshot.visit;
  const uncompressed = withHeaders(withCacheMode(forOtherRequests(call), 'reload'), { 'accept-encoding': 'identity' });
  const again = (await get(uncompressed, snapshot.visit, { url: reply.url })).visit.reply;
  const { etag } = again.headers;
  if (etag === undefined || isWeak(etag)) return undefined;
  // If the resource has changed meanwhile, the old tag makes the server report the conflict.
  return isSameBytes(again.body, reply.body) ? etag : weak.slice('W/'.length);
}

/** The precondition as the server knows it, if compression has added a suffix to its ETag. */
export function withoutCodingSuffix(precondition: Precondition | undefined): Precondition | undefined {
  const etag = precondition && 'if-match' in precondition ? precondition['if-match'] : '';
  return CODING_SUFFIX.test(etag) ? { 'if-match': etag.replace(CODING_SUFFIX, '') } : undefined;
}

export function unguardedWrite({ document, visit }: Snapshot): Warning {
  const cause = document.parent
    ? 'An embedded copy has no ETag'
    : `${visit.reply.url} gave no strong ETag and no Last-Modified`;
  return new Warning('UNGUARDED_WRITE', `${cause}, so this write cannot notice a change by someone else.`);
}

function isWeak(etag: string): boolean {
  return etag.startsWith('W/');
}

function isCompressed({ visit }: Snapshot): boolean {
  return (visit.reply.headers['content-encoding'] ?? 'identity') !== 'identity';
}
