import type { RelwayError } from '../model/errors.js';
import { type Dispatcher, util } from '../support/undici.js';
import { setOwn } from '../support/values.js';
import { concatUnpooled } from './decompress.js';
import type { Exchange, Reply } from './exchange.js';
import { hasNoBody, isStreamedSuccess, missingBytesError } from './framing.js';
import { networkError, tooLarge } from './transport-errors.js';
import type { Upload } from './upload.js';

// How much of a streamed body may wait for its reader before the socket is paused.
const STREAM_BUFFER_BYTES = 256 * 1024;

const NO_BYTES = new Uint8Array(0);

interface Attempt {
  exchange: Exchange;
  upload: Upload | undefined;
  maxBytes: number;
  onReply(reply: Reply): void;
  onFailure(error: RelwayError): void;
}

/**
 * Turns undici's callbacks into a Reply, whose body is still encoded. It has both of undici's handler protocols,
 * because Node 20's own dispatcher knows only the old one, and undici 8 only the new one.
 */
export class ResponseHandler implements Dispatcher.DispatchHandler {
  readonly #attempt: Attempt;
  readonly #unsubscribe: () => void;
  #abort: ((reason: Error) => void) | undefined;
  #failure: RelwayError | undefined;
  #isComplete = false;
  #isAwaitingAnswer = false;
  #reply: Reply | undefined;
  #stream: ReadableStreamDefaultController<Uint8Array> | undefined;
  #chunks: Buffer[] = [];
  #size = 0;

  constructor(attempt: Attempt) {
    this.#attempt = attempt;
    this.#unsubscribe = attempt.exchange.cancellation.onCancel((reason) => this.#fail(reason));
  }

  onConnect(abort: (reason: Error) => void): void {
    // A request that was cancelled while it waited for a connection has been reported as not sent, so it must not leave.
    if (this.#failure) {
      abort(this.#failure);
      return;
    }
    this.#abort = abort;
    this.#isAwaitingAnswer = true;
    this.#attempt.exchange.write?.ledger.sending();
  }

  onHeaders(status: number, raw: Buffer[], resume: () => void): boolean {
    const headers: Record<string, string> = {};
    let setCookies: string[] | undefined;
    for (let i = 0; i < raw.length; i += 2) {
      const name = util.headerNameToString(raw[i] as Buffer);
      const value = (raw[i + 1] as Buffer).toString('latin1');
      // RFC 9110 §5.3: repeated headers can be joined with commas, apart from Set-Cookie.
      if (name === 'set-cookie') setCookies = [...(setCookies ?? []), value];
      const earlier = headers[name];
      setOwn(headers, name, typeof earlier === 'string' ? `${earlier}, ${value}` : value);
    }
    this.#start({ status, headers, setCookies }, resume);
    return true;
  }

  /** Returns false to pause the socket. */
  onData(chunk: Buffer): boolean {
    if (this.#failure || this.#isComplete || chunk.length === 0) return true;
    const { exchange, maxBytes } = this.#attempt;
    this.#size += chunk.length;
    if (this.#stream) {
      this.#stream.enqueue(chunk);
      // An older undici fails an assertion if the socket ends while it is paused, so the last declared byte never pauses it.
      return (this.#stream.desiredSize ?? 0) > 0 || this.#size === Number(this.#reply?.headers['content-length']);
    }
    if (this.#size > maxBytes) this.#fail(tooLarge(exchange.url, maxBytes));
    else this.#chunks.push(chunk);
    return true;
  }

  onComplete(): void {
    const reply = this.#reply;
    if (this.#failure || this.#isComplete || !reply) return;
    this.#abort = undefined;
    const missing = missingBytesError(this.#attempt.exchange, reply, this.#size);
    if (missing) this.#fail(missing);
    else this.#complete(reply);
  }

  onError(error: Error): void {
    this.#abort = undefined;
    // undici takes the Content-Length of a 304 for the length of a missing body, but the response is whole.
    if (this.#reply && hasNoBody(this.#attempt.exchange, this.#reply.status)) this.onComplete();
    else this.#fail(this.#attempt.upload?.failure ?? networkError(this.#attempt.exchange, error));
  }

  onRequestStart(controller: Dispatcher.DispatchController): void {
    this.onConnect((reason) => controller.abort(reason));
  }

  onResponseStart(
    controller: Dispatcher.DispatchController,
    status: number,
    received: Record<string, string | string[] | undefined>,
  ): void {
    const headers: Record<string, string> = {};
    for (const name of Object.keys(received)) {
      const value = received[name] ?? '';
      setOwn(headers, name, typeof value === 'string' ? value : value.join(', '));
    }
    const cookies = received['set-cookie'];
    const setCookies = typeof cookies === 'string' ? [cookies] : cookies;
    this.#start({ status, headers, setCookies }, () => controller.resume());
  }

  onResponseData(controller: Dispatcher.DispatchController, chunk: Buffer): void {
    if (!this.onData(chunk)) controller.pause();
  }

  onResponseEnd(): void {
    this.onComplete();
  }

  onResponseError(_: unknown, error: Error): void {
    this.onError(error);
  }

  #start({ status, headers, setCookies }: Pick<Reply, 'status' | 'headers' | 'setCookies'>, resume: () => void): void {
    // RFC 9110 §15.2: a 1xx is not the final response.
    if (status < 200) return;
    const { exchange, onReply } = this.#attempt;
    if (this.#isAwaitingAnswer) exchange.write?.ledger.answered(status);
    this.#isAwaitingAnswer = false;
    const headersAt = performance.now();
    const reply: Reply = { status, headers, setCookies, body: NO_BYTES, url: exchange.url, memo: {}, headersAt };
    this.#reply = reply;
    if (isStreamedSuccess(exchange, status)) onReply({ ...reply, stream: this.#openStream(resume) });
  }

  #openStream(resume: () => void): ReadableStream<Uint8Array> {
    return new ReadableStream<Uint8Array>(
      {
        start: (controller) => {
          this.#stream = controller;
        },
        // `pull` can be called from within `onData`, where undici's parser must not be entered again.
        pull: () => queueMicrotask(() => this.#abort && resume()),
        cancel: (reason) => this.#fail(networkError(this.#attempt.exchange, reason)),
      },
      new ByteLengthQueuingStrategy({ highWaterMark: STREAM_BUFFER_BYTES }),
    );
  }

  #complete(reply: Reply): void {
    const { upload, onReply } = this.#attempt;
    this.#isComplete = true;
    this.#unsubscribe();
    upload?.stop();
    if (this.#stream) {
      this.#stream.close();
      return;
    }
    reply.body = concatUnpooled(this.#chunks, this.#size);
    if (upload) reply.warnings = upload.warningsFor(reply.status);
    onReply(reply);
  }

  #fail(failure: RelwayError): void {
    if (this.#failure || this.#isComplete) return;
    const abort = this.#abort;
    this.#failure = failure;
    this.#abort = undefined;
    this.#chunks = [];
    this.#unsubscribe();
    this.#attempt.upload?.stop();
    this.#stream?.error(failure);
    this.#attempt.onFailure(failure);
    abort?.(failure);
  }
}
