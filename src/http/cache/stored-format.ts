import { looksSecret, type Secrets } from '../../support/secrets.js';
import { digest, readVersioned, toBinaryString } from '../store.js';
import { type Entry, toEntry } from './entry.js';

const VERSION = 1;

interface StoredEntry {
  variant: string;
  receivedAt: number;
  status: number;
  headers: Record<string, string>;
  /** In base64. */
  body: string;
}

/** The text to store, without the responses that repeat a secret. */
export async function writeEntries(all: readonly Entry[], secrets: Secrets): Promise<string | undefined> {
  const entries = all.flatMap(({ variant, receivedAt, reply }): StoredEntry[] => {
    const headers = Object.fromEntries(Object.entries(reply.headers).filter(([name]) => !looksSecret(name)));
    const body = toBinaryString(reply.body);
    if (secrets.foundIn(`${Object.values(headers)}\n${body}`).length > 0) return [];
    return [{ variant, receivedAt, status: reply.status, headers, body: btoa(body) }];
  });
  if (entries.length === 0) return undefined;
  return JSON.stringify({ version: VERSION, sha256: await digest(JSON.stringify(entries)), entries });
}

/** Throws when the text is damaged or from a newer release. */
export async function readEntries(text: unknown, url: string): Promise<Entry[]> {
  const { sha256, entries } = readVersioned(text, VERSION);
  // A matching hash means that these are the entries that were written, so their shape needs no check.
  if (!Array.isArray(entries) || sha256 !== (await digest(JSON.stringify(entries))))
    throw new Error('an entry is corrupt');
  return (entries as StoredEntry[]).flatMap(({ variant, receivedAt, status, headers, body }) => {
    const binary = atob(body);
    const bytes = new Uint8Array(binary.length).map((_, at) => binary.charCodeAt(at));
    return toEntry({ status, headers, body: bytes, url, memo: {} }, variant, receivedAt, true) ?? [];
  });
}
