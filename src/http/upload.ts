import { RelwayError } from '../model/errors.js';
import { Warning } from '../model/warning.js';
import { messageOf } from '../support/printable.js';
import type { Exchange } from './exchange.js';

// Progress is seen once for each part, so a part must be small enough to leave within `timeout` on a slow line.
const PART_BYTES = 64 * 1024;

/** A stream can be read only once. Its reader is taken for the first byte and never released, so `locked` tells. */
export function hasBegunStream({ stream }: Exchange): boolean {
  return stream?.locked === true;
}

/** A body that is sent part by part: a stream, or a Blob of more than one part. */
export class Upload implements AsyncIterable<Uint8Array> {
  /** Undefined for a stream, which goes in chunked encoding (RFC 9112 §7.1). */
  readonly size: number | undefined;
  /** Set when the source could not be read, which is no fault of the network. */
  failure: RelwayError | undefined;
  readonly #exchange: Exchange;
  readonly #source: Blob | ReadableStream<Uint8Array>;
  #reader: ReadableStreamDefaultReader<unknown> | undefined;
  #isComplete = false;
  #isStopped = false;

  /** Undefined when the request has no such body. Throws when an earlier attempt has begun its stream. */
  static of(exchange: Exchange): Upload | undefined {
    const { body, stream } = exchange;
    if (hasBegunStream(exchange)) throw alreadyRead(exchange);
    if (stream) return new Upload(exchange, stream);
    return body instanceof Blob && body.size > PART_BYTES ? new Upload(exchange, body) : undefined;
  }

  private constructor(exchange: Exchange, source: Blob | ReadableStream<Uint8Array>) {
    this.#exchange = exchange;
    this.#source = source;
    this.size = source instanceof Blob ? source.size : undefined;
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Uint8Array> {
    let sent = 0;
    for (let chunk = await this.#open(); chunk; chunk = await this.#read()) {
      for (let start = 0; start < chunk.length; start += PART_BYTES) {
        const part = chunk.subarray(start, start + PART_BYTES);
        sent += part.length;
        // A server that knows the size may answer before the end of the source is seen.
        if (sent === this.size) this.#isComplete = true;
        this.#exchange.onUploadProgress?.();
        yield part;
      }
    }
    this.#isComplete = true;
  }

  /** Releases the source, such as an open file, when its attempt has ended. A stream that was not begun stays whole. */
  stop(): void {
    this.#isStopped = true;
    if (!this.#isComplete) this.#reader?.cancel().catch(() => {});
  }

  /** A server may answer before it has the whole body (RFC 9112 §9.5). After a success, the caller must hear of it. */
  warningsFor(status: number): Warning[] {
    if (this.#isComplete || status >= 300) return [];
    const { method, url } = this.#exchange;
    const message = `${method} ${url} gave ${status} before its whole body was sent, so the server has only a part of it.`;
    return [new Warning('UNCERTAIN_WRITE', message)];
  }

  #open(): Promise<Uint8Array | undefined> {
    if (!this.#isStopped)
      this.#reader = (this.#source instanceof Blob ? this.#source.stream() : this.#source).getReader();
    return this.#read();
  }

  async #read(): Promise<Uint8Array | undefined> {
    let chunk: Uint8Array | undefined;
    try {
      const result = await this.#reader?.read();
      if (result && !result.done) chunk = bytesOf(result.value);
    } catch (cause) {
      const { method, url } = this.#exchange;
      const message = `The body of ${method} ${url} could not be read: ${messageOf(cause).replace(/\.$/, '')}.`;
      this.failure = new RelwayError('INVALID_OPTION', message, { option: 'body', url, cause });
      throw this.failure;
    }
    // A cancelled reader reports a normal end, which would make the server take a part of the body for the whole.
    if (this.#isStopped && !this.#isComplete) throw new Error('The upload was stopped.');
    return chunk;
  }
}

function bytesOf(chunk: unknown): Uint8Array {
  if (ArrayBuffer.isView(chunk)) return new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.byteLength);
  if (chunk instanceof ArrayBuffer) return new Uint8Array(chunk);
  if (typeof chunk === 'string') return new TextEncoder().encode(chunk);
  throw new TypeError('its stream gave a chunk that is neither bytes nor text');
}

function alreadyRead({ method, url }: Exchange): RelwayError {
  const message = `${method} ${url} needs a stream that has been read already. A stream is sent only once, so it cannot be sent again after a redirect or a 401.`;
  const advice = 'Pass a Blob, such as one from fs.openAsBlob(), which can be read again.';
  return new RelwayError('INVALID_OPTION', message, { option: 'body', url, advice });
}
