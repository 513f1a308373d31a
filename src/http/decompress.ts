import { pipeline, type Transform } from 'node:stream';
import zlib from 'node:zlib';
import { RelwayError } from '../model/errors.js';
import { Warning } from '../model/warning.js';
import type { Exchange, Reply } from './exchange.js';
import { codingsOf } from './framing.js';
import { streamFrom } from './streams.js';
import { cutShort, innermost, tooLarge, undecodable, unknownCoding } from './transport-errors.js';

// Each coding costs a decoder's memory, so a server may not stack them without end.
const MAX_CODINGS = 5;
// Each output chunk is a trip to the thread pool, so a long stream takes larger ones than zlib's 16 kB.
const STREAM_CHUNK_BYTES = 64 * 1024;
// A short reply arrives in one buffer with its headers. Keeping those costs less than a copy of the body would.
const MAX_SLACK_BYTES = 1024;

type CreateDecoder = (firstBytes: Uint8Array, options: zlib.ZlibOptions) => Transform;

const createGunzip: CreateDecoder = (_, options) => zlib.createGunzip(options);
// RFC 9110 §8.4.1.2: some servers send deflate without its zlib header, whose low four bits are 8.
const createInflate: CreateDecoder = ([first = 0], options) =>
  (first & 0x0f) === 8 ? zlib.createInflate(options) : zlib.createInflateRaw(options);

const DECODERS = new Map<string, CreateDecoder>([
  ['gzip', createGunzip],
  ['x-gzip', createGunzip],
  ['deflate', createInflate],
  ['br', (_, options) => zlib.createBrotliDecompress(options)],
]);

/** Undoes a reply's `Content-Encoding`. Compressed data that ends before its last block is an error. */
export async function decompress(exchange: Exchange, reply: Reply, maxBytes: number): Promise<Reply> {
  if (reply.body.length === 0 && !reply.stream) return reply;
  const codings = codingsOf(reply).reverse();
  const unknown = codings.find((coding) => !DECODERS.has(coding));
  if (unknown !== undefined) return withWarning(reply, unknownCoding(reply.url, unknown));
  if (codings.length > MAX_CODINGS) throw undecodable(reply.url, new Error('too many codings'));
  const decoders = codings.map((coding) => DECODERS.get(coding) as CreateDecoder);
  if (reply.stream) return { ...reply, stream: streamFrom(decodeStream(exchange, reply.stream, decoders)) };

  try {
    let { body } = reply;
    for (const create of decoders) body = await decodeBytes(body, create, maxBytes, reply.url);
    return { ...reply, body };
  } catch (cause) {
    const error = decodingError(exchange, cause);
    if (reply.status < 300 || error.code === 'LIMIT_EXCEEDED') throw error;
    // The status of a redirect or a refusal matters more than its broken body.
    return withWarning({ ...reply, body: Buffer.alloc(0) }, new Warning('BAD_ENCODING', error.summary));
  }
}

/** Joins chunks in memory of their own. A slice of a much larger buffer would keep all of that buffer in the cache. */
export function concatUnpooled(chunks: readonly Uint8Array[], size: number): Uint8Array {
  const [first] = chunks;
  if (first?.length === size && first.buffer.byteLength - size <= MAX_SLACK_BYTES) return first;
  const bytes = Buffer.allocUnsafeSlow(size);
  let offset = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, offset);
    offset += chunk.length;
  }
  return bytes;
}

function decodeBytes(bytes: Uint8Array, create: CreateDecoder, maxBytes: number, url: string): Promise<Uint8Array> {
  return new Promise((resolve, reject) => {
    const chunks: Uint8Array[] = [];
    let size = 0;
    const decoder = create(bytes, {});
    decoder.on('data', (chunk: Uint8Array) => {
      size += chunk.length;
      if (size > maxBytes) decoder.destroy(tooLarge(url, maxBytes));
      else chunks.push(chunk);
    });
    decoder.on('error', reject).on('end', () => resolve(concatUnpooled(chunks, size)));
    decoder.end(bytes);
  });
}

async function* decodeStream(
  exchange: Exchange,
  source: ReadableStream<Uint8Array>,
  decoders: CreateDecoder[],
): AsyncGenerator<Uint8Array> {
  try {
    yield* decoders.reduce<AsyncIterableIterator<Uint8Array>>(decodeChunks, source.values());
  } catch (cause) {
    throw decodingError(exchange, cause);
  }
}

async function* decodeChunks(
  source: AsyncIterableIterator<Uint8Array>,
  create: CreateDecoder,
): AsyncGenerator<Uint8Array> {
  const first = await source.next();
  if (first.done) return;
  const decoder = create(first.value, { chunkSize: STREAM_CHUNK_BYTES });
  decoder.write(first.value);
  // The callback has nothing to do: a failure on either side destroys the decoder, and so is thrown below.
  pipeline(source, decoder, () => {});
  yield* decoder;
}

function decodingError(exchange: Exchange, cause: unknown): RelwayError {
  if (cause instanceof RelwayError) return cause;
  return innermost(cause).code === 'Z_BUF_ERROR'
    ? cutShort(exchange, 'the compressed body ended before its last block', cause)
    : undecodable(exchange.url, cause);
}

function withWarning(reply: Reply, warning: Warning): Reply {
  return { ...reply, warnings: [...(reply.warnings ?? []), warning] };
}
