import { unsendable } from './faults.js';

// Built-in types are told by their tag, since `instanceof` fails on a value from another realm, as under Jest.
export function tagOf(value: object): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

/** The bytes of an ArrayBuffer, a DataView or a typed array, without a copy. Throws if they were transferred away. */
export function asBytes(value: object): Uint8Array | undefined {
  if (!ArrayBuffer.isView(value)) {
    return /^(?:Shared)?ArrayBuffer$/.test(tagOf(value)) ? asBytes(new Uint8Array(value as ArrayBuffer)) : undefined;
  }
  const bytes = new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  // `fetch` and `Blob` refuse shared memory.
  if (tagOf(value.buffer) === 'SharedArrayBuffer') return bytes.slice();
  return value instanceof Uint8Array ? value : bytes;
}

/** A web stream, a Node stream or another async iterable. Only Node's streams have the optional members. */
type Source = (ReadableStream<unknown> | AsyncIterable<unknown>) & {
  path?: unknown;
  destroyed?: boolean;
  readableEnded?: boolean;
  errored?: Error | null;
  destroy?(): void;
};

export function isStream(value: object): value is Source {
  return value instanceof ReadableStream || Symbol.asyncIterator in value;
}

// A generator that has been read gives no sign of it, and would be sent again as an empty body.
const begun = new WeakSet<Source>();

/** A caller's stream, which can be sent once. Nothing is read from it until the transport asks. */
export class Upload {
  /** The file's name, for a stream that `fs.createReadStream` made. */
  readonly name: string | undefined;
  readonly #field: string;
  readonly #source: Source;
  /** Stops the source even while a read of it is waiting. It is set once reading has begun. */
  #stop: (() => void) | undefined;

  constructor(source: Source, field: string) {
    const { errored: cause } = source;
    if (cause) throw unsendable(field, `is a stream that has failed (${cause.message})`, { cause });
    if (isUsed(source)) throw unsendable(field, 'is a stream that has already been read or closed');
    this.name = typeof source.path === 'string' ? source.path.split(/[\\/]/).at(-1) : undefined;
    this.#field = field;
    this.#source = source;
  }

  async *chunks(): AsyncGenerator<Uint8Array> {
    const source = this.#source;
    if (begun.has(source)) throw unsendable(this.#field, 'is a stream that has already been read');
    begun.add(source);
    const reader = source instanceof ReadableStream ? source.getReader() : undefined;
    this.#stop = () => (reader ? void reader.cancel().catch(() => {}) : source.destroy?.());
    for await (const chunk of reader ? iterate(reader) : (source as AsyncIterable<unknown>)) {
      const bytes = typeof chunk === 'string' ? new TextEncoder().encode(chunk) : asBytes(Object(chunk));
      if (!bytes) throw new TypeError(`The stream "${this.#field}" gave something that is neither bytes nor text.`);
      if (bytes.length > 0) yield bytes;
    }
  }

  /** Ends a source that has begun to be sent. One that has not is left to the caller, whole. */
  cancel(): void {
    this.#stop?.();
  }
}

function isUsed(source: Source): boolean {
  if (!(source instanceof ReadableStream)) return begun.has(source) || !!(source.destroyed || source.readableEnded);
  try {
    // This constructor is the one portable way to learn that a stream is locked or has been read. It reads nothing.
    return new Response(source as ReadableStream<Uint8Array>).bodyUsed;
  } catch {
    return true;
  }
}

export function isFile(value: unknown): value is Blob | Uint8Array | Upload {
  return value instanceof Blob || value instanceof Uint8Array || value instanceof Upload;
}

/** Safari's streams are not async iterables. */
export async function* iterate<Chunk>(reader: ReadableStreamDefaultReader<Chunk>): AsyncGenerator<Chunk> {
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } finally {
    await reader.cancel();
  }
}

/** A stream that reads nothing ahead, so a request that is never sent leaves its source whole. */
export function toStream(chunks: AsyncGenerator<Uint8Array>, uploads: readonly Upload[]): ReadableStream<Uint8Array> {
  return new ReadableStream<Uint8Array>(
    {
      async pull(controller) {
        const next = await chunks.next();
        if (next.done) controller.close();
        else controller.enqueue(next.value);
      },
      cancel() {
        for (const upload of uploads) upload.cancel();
        // `return` waits for a read that is under way, and a stalled generator must not hold up a cancellation.
        chunks.return(undefined).catch(() => {});
      },
    },
    { highWaterMark: 0 },
  );
}
