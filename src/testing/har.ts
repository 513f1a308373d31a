import { isUtf8 } from 'node:buffer';
import { readFile } from 'node:fs/promises';
import { z } from 'zod';
import { RelwayError, type TrailStep } from '../index.js';
import { messageOf } from '../support/printable.js';
import { decodeText } from '../support/text.js';
import { isRecord } from '../support/values.js';

/** The version of what relway adds to a HAR entry. */
export const RECORDING_VERSION = 1;

/** A header, a cookie or a query parameter. */
export interface HarPair {
  name: string;
  value: string;
}

/** A body. Without `text`, it was empty or was not saved. */
export interface HarBody {
  mimeType: string;
  text?: string | undefined;
}

/** What relway reads of a HAR request. */
export interface HarRequest {
  method: string;
  url: string;
  headers: HarPair[];
  bodySize: number;
  /** HAR has no `encoding` for a request's body, hence `_encoding`. */
  postData?:
    | (HarBody & { _encoding?: string | undefined; params?: (HarPair & { fileName?: string | undefined })[] })
    | undefined;
}

/** What relway reads of a HAR response. Status 0 means that none came. */
export interface HarResponse {
  status: number;
  headers: HarPair[];
  redirectURL: string;
  content: HarBody & { size: number; encoding?: string | undefined };
}

/** Why a request got no response. */
export interface HarFailure {
  code: string;
  message: string;
  outcome?: string | undefined;
}

/** One request and its response. */
export interface HarEntry {
  startedDateTime: string;
  request: HarRequest;
  response: HarResponse;
  /** Absent when another program wrote the file. */
  _relway?: { version: number; trail: readonly TrailStep[]; failure?: HarFailure | undefined } | undefined;
}

/** What relway reads of a HAR file. */
export interface Har {
  log: { entries: HarEntry[] };
}

// Exporters leave out or null much of what HAR requires, so only what replay cannot do without is demanded.
const optional = <T>(schema: z.ZodType<T>) => schema.nullish().transform((value) => value ?? undefined);
const text = z.string().catch('');
const size = z.number().catch(-1);
const pair = z.object({ name: z.string(), value: z.union([z.string(), z.number().transform(String)]).catch('') });
const list = <T>(member: z.ZodType<T>) => optional(z.array(member)).transform((members) => members ?? []);
const body = { mimeType: text, text: optional(z.string()) };

const entrySchema: z.ZodType<HarEntry> = z.object({
  startedDateTime: text,
  request: z.object({
    method: z.string(),
    url: z.string(),
    headers: list(pair),
    bodySize: size,
    postData: optional(
      z.object({
        ...body,
        _encoding: optional(z.string()),
        params: list(pair.extend({ fileName: optional(z.string()) })),
      }),
    ),
  }),
  response: z.preprocess(
    (response) => (isRecord(response) || response == null ? { status: 0, content: {}, ...response } : response),
    z.object({
      status: z.int(),
      headers: list(pair),
      redirectURL: text,
      content: z.preprocess((content) => content ?? {}, z.object({ ...body, size, encoding: optional(z.string()) })),
    }),
  ),
  _relway: z
    .object({
      version: z.int(),
      trail: z.array(z.object({ rel: z.string().optional(), action: z.string().optional() })),
      failure: z.object({ code: z.string(), message: z.string(), outcome: z.string().optional() }).optional(),
    })
    .optional(),
});

/** Reads a HAR file from relway or a browser, with its entries in the order in which they began. */
export async function readHar(file: string | URL): Promise<Har> {
  const bytes = await readFile(file).catch((cause: NodeJS.ErrnoException) => {
    const why = cause.code === 'ENOENT' ? 'does not exist. Record it first' : `cannot be read: ${messageOf(cause)}`;
    throw new RelwayError('INVALID_OPTION', `The recording ${file} ${why}.`, { option: 'file', cause });
  });
  const refuse = (why: string): never => {
    throw new RelwayError('MALFORMED_DOCUMENT', `The recording ${file} ${why}.`);
  };
  const document = parse(decodeText(bytes, undefined).trim(), refuse);
  // Only UTF-16 has zero bytes. In any other encoding, accents would be lost without a word.
  if (!isUtf8(bytes) && !bytes.includes(0)) refuse('is neither UTF-8 nor UTF-16. Save it as UTF-8');
  const log = isRecord(document) ? document.log : undefined;
  if (!isRecord(log) || !Array.isArray(log.entries))
    return refuse('is JSON, but not a HAR file: it has no log.entries');
  if (Number.parseInt(String(log.version), 10) > 1)
    refuse(`is HAR ${log.version}, which is newer than the 1.2 that relway reads`);
  return { log: { entries: inOrder(log.entries.map((entry, index) => readEntry(entry, index, refuse))) } };
}

type Refuse = (why: string) => never;

function parse(source: string, refuse: Refuse): unknown {
  if (source === '') refuse('is empty. Record it again');
  try {
    return JSON.parse(source);
  } catch (error) {
    if (!source.startsWith('{')) refuse('is not a HAR file: it is not a JSON object');
    // The engine's own message may quote the file, and a browser's HAR holds secrets.
    const position = Number(/position (\d+)/.exec(messageOf(error))?.[1] ?? Number.NaN);
    if (position >= source.length || /end of JSON/.test(messageOf(error)))
      refuse('is truncated: it ends in the middle of its JSON. Record it again');
    const line = Number.isNaN(position) ? '' : ` at line ${source.slice(0, position).split('\n').length}`;
    return refuse(`is damaged: it is not valid JSON${line}`);
  }
}

function readEntry(entry: unknown, index: number, refuse: Refuse): HarEntry {
  const version = isRecord(entry) && isRecord(entry._relway) ? Number(entry._relway.version) : 0;
  if (version > RECORDING_VERSION)
    refuse(`is from a newer relway: its version is ${version}, and this one reads ${RECORDING_VERSION}. Update relway`);
  const { data, error } = entrySchema.safeParse(entry);
  const fault = error?.issues[0];
  return (
    data ?? refuse(`is damaged at ${[`log.entries[${index}]`, ...(fault?.path ?? [])].join('.')}: ${fault?.message}`)
  );
}

/** HAR does not promise an order. relway's own files have one, even if the clock jumped. */
function inOrder(entries: HarEntry[]): HarEntry[] {
  const timeOf = (entry: HarEntry): number => Date.parse(entry.startedDateTime);
  if (entries.some((entry) => entry._relway || Number.isNaN(timeOf(entry)))) return entries;
  return entries.sort((a, b) => timeOf(a) - timeOf(b));
}
