import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isRecord } from '../../support/values.js';
import { type JsonFile, readJsonFile } from '../json-file.js';
import { type Entry, toEntries } from './entry.js';
import { type HarEntry, harEntrySchema, RECORDING_VERSION } from './schema.js';

/** Reads the HTTP entries of a HAR file, whichever program wrote it, in the order in which they began. */
export async function readHar(file: string | URL): Promise<Entry[]> {
  const { document, refuse } = await readJsonFile(file, {
    noun: 'recording',
    format: 'a HAR file',
    remake: 'Record it again',
    missing: 'does not exist. Record it first',
    notUnicode: 'is neither UTF-8 nor UTF-16. Save it as UTF-8',
  });
  const log = isRecord(document) ? document.log : undefined;
  if (!isRecord(log) || !Array.isArray(log.entries))
    return refuse('is JSON, but not a HAR file: it has no log.entries');
  if (Number.parseInt(String(log.version), 10) > 1)
    refuse(`is HAR ${log.version}, which is newer than the 1.2 that relway reads`);

  const entries = log.entries.map((entry, index) => checkEntry(entry, index, refuse));
  return toEntries(inOrder(entries), {
    folder: dirname(file instanceof URL ? fileURLToPath(file) : resolve(file)),
    isFromPolly: isRecord(log.creator) && /polly/i.test(String(log.creator.name)),
  });
}

function checkEntry(entry: unknown, index: number, refuse: JsonFile['refuse']): HarEntry {
  const version = isRecord(entry) && isRecord(entry._relway) ? Number(entry._relway.version) : 0;
  if (version > RECORDING_VERSION)
    refuse(`is from a newer relway: its version is ${version}, and this one reads ${RECORDING_VERSION}. Update relway`);
  const { data, error } = harEntrySchema.safeParse(entry);
  const issue = error?.issues[0];
  const path = [`log.entries[${index}]`, ...(issue?.path ?? [])].join('.');
  return data ?? refuse(`is damaged at ${path}: ${issue?.message}`);
}

/** HAR does not promise an order, so entries are sorted by time. relway's own are in order even if the clock jumped. */
function inOrder(entries: HarEntry[]): HarEntry[] {
  const timeOf = (entry: HarEntry): number => Date.parse(entry.startedDateTime);
  if (entries.some((entry) => entry._relway || Number.isNaN(timeOf(entry)))) return entries;
  return entries.sort((a, b) => timeOf(a) - timeOf(b));
}
