import * as z from 'zod/mini';
import { looksSecret, type Secrets } from '../../model/secrets.js';
import { digest, readVersioned, toBinaryString } from '../store.js';
import { type Entry, toEntry } from './entry.js';

const VERSION = 1;

let schema: ReturnType<typeof buildSchema> | undefined;

function buildSchema() {
  const entry = z.object({
    variant: z.string(),
    receivedAt: z.number(),
    status: z.number(),
    headers: z.record(z.string(), z.string()),
    body: z.string(),
  });
  return z.object({ sha256: z.string(), entries: z.array(entry) });
}

/** The text to store, without the responses that repeat a secret. */
export async function writeEntries(all: readonly Entry[], secrets: Secrets): Promise<string | undefined> {
  const entries = all.flatMap(({ variant, receivedAt, reply }) => {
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
  const json = readVersioned(text, VERSION);
  schema ??= buildSchema();
  const { data } = schema.safeParse(json);
  if (!data || data.sha256 !== (await digest(JSON.stringify(json.entries)))) {
    throw new Error('an entry is corrupt');
  }
  return data.entries.flatMap(({ variant, receivedAt, status, headers, body }) => {
    const binary = atob(body);
    const bytes = new Uint8Array(binary.length).map((_, at) => binary.charCodeAt(at));
    return toEntry({ status, headers, body: bytes, url, memo: {} }, variant, receivedAt, true) ?? [];
  });
}
