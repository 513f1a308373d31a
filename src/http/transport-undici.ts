import { type Dispatcher, getGlobalDispatcher, util } from 'undici';
import type { RelwayError } from '../model/errors.js';
import { originOf } from '../support/url.js';
import { setOwn } from '../support/values.js';
import { ACCEPT_ENCODING, decompress } from './decompress.js';
import { type Exchange, perHeaders, type Reply, type Send } from './exchange.js';
import { networkError, tooLarge } from './transport-errors.js';

/** Uses `dispatch` rather than `request`: it needs no stream, and it tells when the request really leaves. */
export function undiciTransport(dispatcher: Dispatcher | undefined, maxBytes: number): Send {
  const withDefaults = perHeaders((own) => ({ 'accept-encoding': ACCEPT_ENCODING, 'user-agent': 'relway', ...own }));
  return (exchange) =>
    new Promise((resolve, reject) => {
      const { method, url, body = null } = exchange;
      const origin = originOf(url);
      // A user's interceptor may change them.
      const headers = { ...withDefaults(exchange.headers) };
      const receiver = new Receiver(exchange, maxBytes, resolve, reject);
      if (exchange.cancellation.reason) return;
      try {
        const options = {
          origin,
          path: url.slice(origin.length),
          method,
          headers,
          body,
          headersTimeout: 0,
          bodyTimeout: 0,
        };
        (dispatcher ?? getGlobalDispatcher()).dispatch(options as Dispatcher.DispatchOptions, receiver);
      } catch (error) {
        receiver.onError(error as Error);
      }
    });
}

/** Speaks both of undici's handler protocols: Node 20's own dispatcher knows only the old, undici 8 only the new. */
class Receiver implements Dispatcher.DispatchHandler {
  readonly #exchange: Exchange;
  readonly #maxBytes: number;
  readonly #resolve: (reply: Reply | Promise<Reply>) => void;
  readonly #reject: (error: RelwayError) => void;
  readonly #unsubscribe: (() => void) | undefined;
  #abort: ((reason: Error) => void) | undefined;
  #failure: RelwayError | undefined;
  #isAwaitingAnswer = false;
  #status = 0;
  #headers: Record<string, string> = {};
  #headersAt = 0;
  #chunks: Buffer[] = [];
  #size = 0;

  constructor(
    exchange: Exchange,
    maxBytes: number,
    resolve: (reply: Reply | Promise<Reply>) => void,
    reject: (error: RelwayError) => void,
  ) {
    this.#exchange = exchange;
    this.#maxBytes = maxBytes;
    this.#resolve = resolve;
    this.#reject = reject;
    this.#unsubscribe = exchange.cancellation.onCancel((reason) => this.#fail(reason));
  }

  onConnect(abort: (reason: Error) => void): void {
    // Cancelled while it waited for a connection: it must not go out after the caller was told "not sent".
    if (this.#failure) {
      abort(this.#failure);
      return;
    }
    this.#abort = abort;
    this.#isAwaitingAnswer = true;
    this.#exchange.write?.ledger.sending();
  }

  onHeaders(status: number, raw: Buffer[]): boolean {
    const headers: Record<string, string> = {};
    for (let i = 0; i < raw.length; i += 2) {
      const name = util.headerNameToString(raw[i] as Buffer);
      const value = (raw[i + 1] as Buffer).toString('latin1');
      const earlier = headers[name];
      setOwn(headers, name, typeof earlier === 'string' ? `${earlier}, ${value}` : value);
    }
    this.#start(status, headers);
    return true;
  }

  onData(chunk: Buffer): boolean {
    this.#size += chunk.length;
    if (this.#size > this.#maxBytes) this.#fail(tooLarge(this.#exchange.url, this.#maxBytes));
    else this.#chunks.push(chunk);
    return true;
  }

  onComplete(): void {
    this.#unsubscribe?.();
    const { url } = this.#exchange;
    const headers = this.#headers;
    // Copied even when there is one chunk: it is a view that would pin the socket's whole read buffer in the cache.
    const body = Buffer.concat(this.#chunks, this.#size);
    const reply: Reply = { status: this.#status, headers, body, url, memo: {}, headersAt: this.#headersAt };
    const encoding = headers['content-encoding'];
    if (encoding === undefined) this.#resolve(reply);
    else if (!this.#failure)
      this.#resolve(decompress(body, encoding, this.#maxBytes, url).then((body) => ({ ...reply, body })));
  }

  onError(error: Error): void {
    this.#abort = undefined;
    this.#fail(networkError(this.#exchange, error));
  }

  onRequestStart(controller: Dispatcher.DispatchController): void {
    this.onConnect((reason) => controller.abort(reason));
  }

  onResponseStart(_: unknown, status: number, received: Record<string, string | string[] | undefined>): void {
    const headers = { ...received };
    for (const name in headers) {
      const value = headers[name];
      if (typeof value !== 'string') setOwn(headers, name, value?.join(', ') ?? '');
    }
    this.#start(status, headers as Record<string, string>);
  }

  onResponseData(_: unknown, chunk: Buffer): void {
    this.onData(chunk);
  }

  onResponseEnd(): void {
    this.onComplete();
  }

  onResponseError(_: unknown, error: Error): void {
    this.onError(error);
  }

  #start(status: number, headers: Record<string, string>): void {
    if (status < 200) return;
    if (this.#isAwaitingAnswer) this.#exchange.write?.ledger.answered(status);
    this.#isAwaitingAnswer = false;
    this.#status = status;
    this.#headers = headers;
    this.#headersAt = performance.now();
  }

  #fail(failure: RelwayError): void {
    if (this.#failure) return;
    this.#failure = failure;
    this.#chunks = [];
    this.#unsubscribe?.();
    this.#reject(failure);
    this.#abort?.(failure);
  }
}
