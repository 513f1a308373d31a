import { RelwayError } from '../model/errors.js';
import { Cancellation, startTimer, type Timer } from './cancellation.js';
import type { Exchange, Layer } from './exchange.js';
import { relayStream } from './streams.js';

/**
 * Bounds one attempt, body included. For an upload or a streamed body it bounds each silence instead.
 * It answers on time even when middleware or a `fetch` ignores cancellation.
 */
export const timeout: Layer = (next) => (exchange) =>
  new Promise((resolve, reject) => {
    if (exchange.cancellation.reason) throw exchange.cancellation.reason;
    const attempt = new Cancellation();
    let isWaiting = true;
    const stopWaiting = (): void => {
      isWaiting = false;
      clearTimeout(timer);
      unsubscribe();
    };
    const cancel = (reason: RelwayError): void => {
      stopWaiting();
      attempt.cancel(reason);
      reject(reason);
    };
    const expire = (): void => cancel(timedOut(exchange, 'took longer than'));
    const unsubscribe = exchange.cancellation.onCancel(cancel);
    let timer = startTimer(expire, exchange.timeout);
    const onUploadProgress = (): void => {
      clearTimeout(timer);
      if (isWaiting) timer = startTimer(() => cancel(timedOut(exchange, 'made no progress for')), exchange.timeout);
    };

    next({ ...exchange, cancellation: attempt, onUploadProgress }).then(
      (reply) => {
        stopWaiting();
        if (reply.stream) return resolve({ ...reply, stream: boundSilence(exchange, reply.stream, attempt) });
        if (exchange.isStreamed) closeStreams(attempt);
        resolve(reply);
      },
      (error: unknown) => {
        stopWaiting();
        if (exchange.isStreamed) closeStreams(attempt);
        reject(error);
      },
    );
  });

/** The clock runs only while a read waits for the server, so a slow reader never times out. */
function boundSilence(
  exchange: Exchange,
  stream: ReadableStream<Uint8Array>,
  attempt: Cancellation,
): ReadableStream<Uint8Array> {
  let timer: Timer | undefined;
  const unsubscribe = exchange.cancellation.onCancel((reason) => attempt.cancel(reason));
  return relayStream(stream, {
    cancellation: attempt,
    onRead() {
      timer = startTimer(() => attempt.cancel(timedOut(exchange, 'made no progress for')), exchange.timeout);
    },
    onChunk: () => clearTimeout(timer),
    onEnd() {
      clearTimeout(timer);
      unsubscribe();
      closeStreams(attempt);
    },
  });
}

/** Frees the socket of each stream that the attempt opened, including one that middleware dropped. */
function closeStreams(attempt: Cancellation): void {
  attempt.cancel(new RelwayError('ABORTED', 'The body is no longer read.'));
}

function timedOut({ method, url, timeout }: Exchange, what: string): RelwayError {
  const advice = 'If the server is slow, raise "timeout".';
  return new RelwayError('TIMEOUT', `${method} ${url} ${what} ${timeout} ms.`, { url, option: 'timeout', advice });
}
