import { HEADER_VALUE } from '../support/http-syntax.js';
import { isPlain } from '../support/values.js';
import { type Entry, flatten, toText } from './entries.js';
import { encodeJsonValue } from './json-body.js';
import { isFile, iterate, toStream, Upload } from './upload.js';

type Piece = string | Blob | Uint8Array | Upload;

/**
 * RFC 7578. Built here rather than by FormData, so that both transports send the same bytes and line breaks are kept.
 * A Blob of Blobs only refers to them, so a file on disk stays there until it is sent.
 */
export function encodeMultipart(entries: readonly Entry[]): { type: string; body?: Blob; stream?: ReadableStream } {
  const random = Array.from(crypto.getRandomValues(new Uint32Array(4)), (part) => part.toString(36));
  const boundary = `relway-${random.join('')}`;
  const pieces = flatten(entries).flatMap((entry) => [`--${boundary}\r\n`, ...toPart(entry), '\r\n']);
  pieces.push(`--${boundary}--\r\n`);
  const type = `multipart/form-data; boundary=${boundary}`;
  const uploads = pieces.filter((piece) => piece instanceof Upload);
  if (uploads.length > 0) return { type, stream: toStream(chunksOf(pieces), uploads) };
  return { type, body: new Blob(pieces as Blob[]) };
}

function toPart([name, value]: Entry): Piece[] {
  const head = `Content-Disposition: form-data; name="${quote(toText(name, name))}"`;
  if (isFile(value)) {
    const { name: filename = 'blob', type = '' } = value as { name?: string; type?: string };
    const safeType = type && HEADER_VALUE.test(type) ? type : 'application/octet-stream';
    return [`${head}; filename="${quote(filename)}"\r\nContent-Type: ${safeType}\r\n\r\n`, value];
  }
  if (isPlain(value)) return [`${head}\r\nContent-Type: application/json\r\n\r\n${encodeJsonValue(name, value)}`];
  return [`${head}\r\n\r\n${toText(name, value)}`];
}

async function* chunksOf(pieces: readonly Piece[]): AsyncGenerator<Uint8Array> {
  for (const piece of pieces) {
    if (piece instanceof Upload) yield* piece.chunks();
    else if (piece instanceof Blob) yield* iterate<Uint8Array>(piece.stream().getReader());
    else if (piece.length > 0) yield typeof piece === 'string' ? new TextEncoder().encode(piece) : piece;
  }
}

// HTML's escapes, plus the backslash that some servers would read as escaping the closing quote.
function quote(name: string): string {
  return name.replace(/["\r\n\\]/g, encodeURIComponent);
}
