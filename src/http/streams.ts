import type { RelwayError } from '../model/errors.js';
import type { Cancellation } from './cancellation.js';

export interface RelayOptions {
  /** Fails the stream at once, even while nobody reads it. */
  cancellation?: Cancellation;
  /** Called before each read of the source. */
  onRead?(): void;
  /** Called for each chunk. */
  onChunk?(chunk: Uint8Array): void;
  /** Called once, when the stream has ended, failed or been cancelled by its reader. */
  onEnd?(): void;
  /** Gives the error that the reader sees. */
  mapError?(error: unknown): unknown;
}

/** A stream of the same chunks, which reads its source only when it is read itself. */
export function relayStream(source: ReadableStream<Uint8Array>, options: RelayOptions): ReadableStream<Uint8Array> {
  const reader = source.getReader();
  let hasEnded = false;
  let unsubscribe: (() => void) | undefined;

  function end(reason?: unknown): void {
    if (hasEnded) return;
    hasEnded = true;
    unsubscribe?.();
    reader.cancel(reason).catch(() => {});
    options.onEnd?.();
  }

  function fail(controller: ReadableStreamDefaultController<Uint8Array>, error: unknown): void {
    if (hasEnded) return;
    controller.error(options.mapError ? options.mapError(error) : error);
    end(error);
  }

  return new ReadableStream<Uint8Array>(
    {
      start(controller) {
        unsubscribe = options.cancellation?.onCancel((reason: RelwayError) => fail(controller, reason));
      },
      async pull(controller) {
        try {
          options.onRead?.();
          const { done, value } = await reader.read();
          if (hasEnded) return;
          if (done) {
            controller.close();
            end();
          } else {
            options.onChunk?.(value);
            controller.enqueue(value);
          }
        } catch (error) {
          fail(controller, error);
        }
      },
      cancel: end,
    },
    { highWaterMark: 0 },
  );
}

/** A stream of an iterator's chunks. It stands in for `ReadableStream.from`, which browsers lack. */
export function streamFrom(chunks: AsyncIterator<Uint8Array>): ReadableStream<Uint8Array> {
  return new ReadableStream<Uint8Array>(
    {
      async pull(controller) {
        const { done, value } = await chunks.next();
        if (done) controller.close();
        else controller.enqueue(value);
      },
      cancel: async () => void (await chunks.return?.()),
    },
    { highWaterMark: 0 },
  );
}
