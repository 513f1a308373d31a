import { looksSecret, type Secrets } from '../../support/secrets.js';
import { digest, readVersioned, toBinaryString } from '../store.js';
import type { Entry } from './entry.js';
import { freshnessOf } from './freshness.js';

const VERSION = 1;

/** An entry in a user's store. */
export interface SharedEntry extends Entry {
  /** A hash of the request headers that it answers. */
  variant: string;
  /** The markers of its scopes as they were when it was stored, by their keys. Absent in older entries. */
  markers: Record<string, number> | undefined;
}

interface StoredEntry {
  variant: string;
  /** The time from which its age counts, which is when it was requested. */
  receivedAt: number;
  sequence?: number;
  markers?: Record<string, number> | undefined;
  status: number;
  headers: Record<string, string>;
  /** In base64. */
  body: string;
}

/** The text to store, without the responses that repeat a secret. Undefined if that leaves none. */
export async function serializeEntries(all: readonly SharedEntry[], secrets: Secrets): Promise<string | undefined> {
  const entries = all.flatMap(({ variant, requestedAt, sequence, markers, reply }): StoredEntry[] => {
    const headers = Object.fromEntries(Object.entries(reply.headers).filter(([name]) => !looksSecret(name)));
    const body = toBinaryString(reply.body);
    if (secrets.foundIn(`${Object.values(headers)}\n${body}`).length > 0) return [];
    return [{ variant, receivedAt: requestedAt, sequence, markers, status: reply.status, headers, body: btoa(body) }];
  });
  if (entries.length === 0) return undefined;
  return JSON.stringify({ version: VERSION, sha256: await digest(JSON.stringify(entries)), entries });
}

/** Throws when the text is damaged or from a newer release. */
export async function parseEntries(text: unknown, url: string): Promise<Omit<SharedEntry, 'scopes'>[]> {
  const { sha256, entries } = readVersioned(text, VERSION);
  // A matching hash means that these are the entries that were written, so their shape needs no check.
  if (!Array.isArray(entries) || sha256 !== (await digest(JSON.stringify(entries))))
    throw new Error('an entry is corrupt');
  return (entries as StoredEntry[]).map(
    ({ variant, receivedAt, sequence = receivedAt, markers, status, headers, body }) => {
      const binary = atob(body);
      const bytes = new Uint8Array(binary.length).map((_, at) => binary.charCodeAt(at));
      const reply = { status, headers, body: bytes, url, memo: {} };
      return { variant, reply, requestedAt: receivedAt, sequence, markers, ...freshnessOf(headers, receivedAt) };
    },
  );
}

export function serializeMarker(sequence: number): string {
  return JSON.stringify({ version: VERSION, invalidatedAt: sequence });
}

/** Throws when the text is damaged or from a newer release. */
export function parseMarker(text: unknown): number {
  const { invalidatedAt } = readVersioned(text, VERSION);
  if (typeof invalidatedAt !== 'number') throw new Error('an entry is corrupt');
  return invalidatedAt;
}
