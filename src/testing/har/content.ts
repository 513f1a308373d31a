// Programs store a body in a HAR in many ways. This file gets the bytes back, or says why it cannot.
import { isUtf8 } from 'node:buffer';
import { readFile, realpath } from 'node:fs/promises';
import { resolve, sep } from 'node:path';
import zlib from 'node:zlib';
import { essenceOf, isJsonType } from '../../support/http-syntax.js';
import { isJsonText, isTextType } from '../body.js';
import type { HarContent } from './schema.js';

/** What is known of the HAR file that a body is in. */
export interface HarSource {
  folder: string;
  isFromPolly: boolean;
}

/** A decompressed body. If it `wasText` in the file, it is in UTF-8 now, whatever its charset was. */
export type StoredBody =
  | { bytes: Buffer; wasText: boolean; missing?: undefined }
  /** `missing` continues the sentence "It is there, but …". */
  | { bytes?: undefined; missing: string };

const MAX_DECOMPRESSED_BYTES = 256 * 1024 * 1024;
/** Firefox cuts each body to this length, unless it is told otherwise. */
const FIREFOX_LIMIT = 1024 * 1024;
/** The first bytes of gzip (RFC 1952 §2.3.1) and of Zstandard (RFC 8878 §3.1.1), in hexadecimal. */
const COMPRESSED_START = /^(?:1f8b|28b52ffd)/;
const BASE64 = /^[\w+/=\s-]*$/;
const HEX = /^[\da-f]*$/i;

type Decompress = (bytes: Buffer, options: zlib.ZlibOptions) => Buffer;

const DECOMPRESSORS = new Map<string, Decompress | undefined>([
  ['gzip', zlib.gunzipSync],
  ['x-gzip', zlib.gunzipSync],
  // RFC 9110 §8.4.1.2: some servers leave out the zlib wrapper, whose first byte ends in the digit 8.
  [
    'deflate',
    (bytes, options) => ((bytes[0] ?? 0) % 16 === 8 ? zlib.inflateSync : zlib.inflateRawSync)(bytes, options),
  ],
  ['br', zlib.brotliDecompressSync],
  // Node has this from version 22.15.
  ['zstd', (zlib as { zstdDecompressSync?: Decompress }).zstdDecompressSync],
]);

/** The body of a request or a response. `type` and `coding` are its Content-Type and Content-Encoding. */
export async function readContent(
  content: HarContent,
  { type, coding = '' }: { type: string; coding?: string | undefined },
  source: HarSource,
): Promise<StoredBody> {
  const codings = (coding.toLowerCase().match(/[^\s,]+/g) ?? []).filter((name) => name !== 'identity');
  const attachment = content._file ?? content._sha1;
  const stored =
    attachment && !content.text ? await readAttachment(attachment, source) : decode(content, codings, source);
  if (!stored.bytes) return stored;
  if (isCutShort(content, stored.bytes, type)) return { missing: 'only the start of its body was saved' };
  if (!stored.wasText) return decompress(stored.bytes, codings, type);

  // Bytes that are not UTF-8 turn into U+FFFD when a program saves them as text.
  const text = content.text ?? '';
  const isBinary = text.startsWith('\x1f') || /^(?:image\/(?!svg)|audio|video|font)|octet-stream|pdf|zip/.test(type);
  if (text.startsWith('\x1f\x8b')) return decompress(Buffer.from(text, 'latin1'), codings, type);
  if (isBinary && text.includes('\ufffd')) return { missing: 'its binary body was saved as text, which damaged it' };
  return stored;
}

/** A HAR may come from anyone, so it must not name a file outside its own folder. */
async function readAttachment(name: string, { folder }: HarSource): Promise<StoredBody> {
  const subject = `its body is in the file "${name}"`;
  try {
    const [root, path] = await Promise.all([realpath(folder), realpath(resolve(folder, name))]);
    const isInside = path.startsWith(root.endsWith(sep) ? root : root + sep);
    if (!isInside) return { missing: `${subject}, which is outside the recording's folder` };
    return { bytes: await readFile(path), wasText: false };
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    return { missing: `${subject}, which ${code === 'ENOENT' ? 'is not beside the recording' : `gives ${code}`}` };
  }
}

/** Undoes the encoding that made the body fit into JSON. */
function decode(content: HarContent, codings: string[], { isFromPolly }: HarSource): StoredBody {
  const { text = '', _isBinary } = content;
  const encoding = (_isBinary ? 'hex' : (content.encoding ?? content._encoding ?? '')).toLowerCase();
  const asText = { bytes: Buffer.from(text), wasText: true };

  const chunks = codings.length > 0 || _isBinary || (isFromPolly && encoding) ? chunksIn(text) : undefined;
  if (chunks && (encoding === 'base64' || chunks.every((chunk) => HEX.test(chunk)))) {
    const bytes = Buffer.concat(chunks.map((chunk) => Buffer.from(chunk, encoding === 'base64' ? 'base64' : 'hex')));
    // Early versions of Polly do not mark their chunks, but a server may also send a list of hashes.
    if (encoding || isFromPolly || startsCompressed(bytes)) return { bytes, wasText: false };
  }
  if (/^(?:|utf-?8|text|identity|none)$/.test(encoding)) return asText;
  // Some programs still say base64 after they have decoded the text.
  if (encoding === 'base64') return BASE64.test(text) ? { bytes: Buffer.from(text, 'base64'), wasText: false } : asText;
  if (encoding === 'hex' && HEX.test(text)) return { bytes: Buffer.from(text, 'hex'), wasText: false };
  return { missing: `its body is stored as "${encoding}", and cannot be decoded` };
}

/** Polly stores a compressed body as a JSON list of the chunks in which it arrived. */
function chunksIn(text: string): string[] | undefined {
  const list: unknown[] = text.startsWith('["') && isJsonText(text) ? JSON.parse(text) : [];
  const chunks = list.filter((chunk): chunk is string => typeof chunk === 'string' && BASE64.test(chunk));
  return chunks.length > 0 && chunks.length === list.length ? chunks : undefined;
}

/** A larger `size` alone is no proof, as programs count it in different ways and people edit bodies. */
function isCutShort({ size, text = '', comment }: HarContent, bytes: Buffer, type: string): boolean {
  if (/truncated/i.test(comment)) return true;
  if (text === '' || size <= Math.max(bytes.length, text.length)) return false;
  const isAtLimit = text.length === FIREFOX_LIMIT || bytes.length === FIREFOX_LIMIT;
  const json = isJsonType(essenceOf(type)) ? bytes.toString() : '';
  return isAtLimit || (/^\s*[{[]/.test(json) && !isJsonText(json));
}

const startsCompressed = (bytes: Buffer): boolean => COMPRESSED_START.test(bytes.toString('hex', 0, 4));

/** HAR asks for the decompressed body, but some programs save it as it came. The headers are the same either way. */
function decompress(stored: Buffer, codings: string[], type: string): StoredBody {
  const asStored = { bytes: stored, wasText: false };
  const isPlainText = isUtf8(stored) && stored.every((byte) => byte >= 0x20 || (byte >= 0x09 && byte <= 0x0d));
  if (isPlainText) return asStored;
  const lostItsHeader = codings.length === 0 && isTextType(type) && startsCompressed(stored);
  let bytes = stored;
  // RFC 9110 §8.4: codings are listed in the order in which they were applied.
  for (const coding of lostItsHeader ? ['gzip'] : codings.toReversed()) {
    const output = tryDecompress(bytes, coding);
    if (output) bytes = output;
    else if (startsCompressed(bytes) || (isTextType(type) && !couldBeText(bytes)))
      return { missing: `its body is compressed with ${coding}, and cannot be decompressed` };
  }
  return { bytes, wasText: false };
}

function tryDecompress(bytes: Buffer, coding: string): Buffer | undefined {
  try {
    return DECOMPRESSORS.get(coding)?.(bytes, { maxOutputLength: MAX_DECOMPRESSED_BYTES });
  } catch {
    return undefined;
  }
}

/** Text in UTF-16 starts with a byte-order mark or a zero. Text in any other encoding has few control characters. */
function couldBeText(bytes: Buffer): boolean {
  const isUtf16 = /^(?:fffe|feff|00..|..00)/.test(bytes.toString('hex', 0, 2));
  return isUtf16 || !bytes.subarray(0, 256).some((byte) => byte < 0x09);
}
