import { openAsBlob } from 'node:fs';
import { stat } from 'node:fs/promises';
import { basename, extname } from 'node:path';
import { isSecretField } from '../../explore/write/fields.js';
import { FileValue } from '../../explore/write/values.js';
import type { Field } from '../../index.js';
import { essenceOf, isJsonType } from '../../support/http-syntax.js';
import { warn } from '../errors.js';
import { causeOf, encodingOf, expandHome, readBytes, toText } from './files.js';

/** A file up to this size is read at once. A larger one is read while it is sent. */
export const SMALL_FILE_BYTES = 1_000_000;

const FILE_TYPES = new Map(
  Object.entries({
    'application/json': '.json',
    'application/pdf': '.pdf',
    'application/xml': '.xml',
    'application/zip': '.zip',
    'image/gif': '.gif',
    'image/jpeg': '.jpg .jpeg',
    'image/png': '.png',
    'image/svg+xml': '.svg',
    'image/webp': '.webp',
    'text/csv': '.csv',
    'text/html': '.html',
    'text/plain': '.txt',
  }).flatMap(([type, endings]) => endings.split(' ').map((ending) => [ending, type] as const)),
);

async function contentOf(path: string): Promise<Blob | Uint8Array> {
  const stats = await stat(expandHome(path)).catch(() => undefined);
  // A pipe or a device has no size to stream by, so it is read to its end.
  if (!stats?.isFile() || stats.size <= SMALL_FILE_BYTES) return readBytes(path);
  const blob = await openAsBlob(expandHome(path)).catch((cause: unknown) => {
    throw new Error(`${path} could not be read: ${causeOf(cause)}.`, { cause });
  });
  // Some versions of Node keep only 32 bits of a file's size, and would send a part of it.
  if (blob.size !== stats.size) throw new Error(`${path} is too large for this version of Node to upload.`);
  return blob;
}

export async function readUpload(path: string): Promise<FileValue<File>> {
  const type = FILE_TYPES.get(extname(path).toLowerCase());
  return new FileValue(expandHome(path), new File([await contentOf(path)], basename(path), { type }));
}

/** Whether a body of this media type can hold a file as a file. */
export function carriesFiles(mediaType: string | undefined): boolean {
  const type = essenceOf(mediaType);
  return !isJsonType(type) && !/^(?:|text\/plain|text\/uri-list|.*urlencoded)$/.test(type);
}

/** A file is uploaded where the form can carry one. Elsewhere its text is the value. */
export async function fromFile(
  path: string,
  field: Field | undefined,
  mediaType: string | undefined,
): Promise<FileValue> {
  if (carriesFiles(mediaType) && field?.type !== 'textarea' && field?.type !== 'password') return readUpload(path);
  const bytes = await readBytes(path);
  const text = toText(bytes, path);
  if (field && isSecretField(field) && /^[^\r\n]+[\r\n]+$/.test(text))
    warn(`${path} ends with a line break, which becomes a part of the value of "${field.name}".`);
  return new FileValue(expandHome(path), text, encodingOf(bytes));
}
