import { promisify } from 'node:util';
import zlib from 'node:zlib';
import { innermost, tooLarge, undecodable } from './transport-errors.js';

export const ACCEPT_ENCODING = 'gzip, deflate, br';
const MOST_CODINGS = 5;

type Decoder = (bytes: Uint8Array, maxOutputLength: number) => Promise<Uint8Array>;

// Like `fetch`, accept a stream whose last block is missing.
const finishFlush = zlib.constants.Z_SYNC_FLUSH;
const gunzip: Decoder = (bytes, maxOutputLength) => promisify(zlib.gunzip)(bytes, { maxOutputLength, finishFlush });
// Some servers send deflate without its zlib header.
const inflate: Decoder = (bytes, maxOutputLength) =>
  promisify(((bytes[0] ?? 0) & 0x0f) === 8 ? zlib.inflate : zlib.inflateRaw)(bytes, { maxOutputLength, finishFlush });
const unbrotli: Decoder = (bytes, maxOutputLength) =>
  promisify(zlib.brotliDecompress)(bytes, { maxOutputLength, finishFlush: zlib.constants.BROTLI_OPERATION_FLUSH });

const DECODERS = new Map([
  ['gzip', gunzip],
  ['x-gzip', gunzip],
  ['deflate', inflate],
  ['br', unbrotli],
]);

/** A body in a coding that is not known stays as it is. */
export async function decompress(
  body: Uint8Array,
  encoding: string,
  maxBytes: number,
  url: string,
): Promise<Uint8Array> {
  const decoders = encoding.split(',').map((coding) => DECODERS.get(coding.trim().toLowerCase()));
  if (body.length === 0 || decoders.includes(undefined)) return body;
  try {
    if (decoders.length > MOST_CODINGS) throw new Error('too many codings');
    let bytes = body;
    for (const decode of decoders.reverse() as Decoder[]) bytes = await decode(bytes, Math.min(maxBytes, 2 ** 32 - 1));
    return bytes;
  } catch (cause) {
    throw innermost(cause).code === 'ERR_BUFFER_TOO_LARGE' ? tooLarge(url, maxBytes) : undecodable(url, cause);
  }
}
