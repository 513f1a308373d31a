import { RelwayError } from '../model/errors.js';
import { Cancellation, startTimer, stopTimer } from './cancellation.js';
import type { Layer } from './exchange.js';

/** Bounds one attempt, body included. It answers on time even when middleware or a `fetch` ignores cancellation. */
export const timeout: Layer = (next) => (exchange) =>
  new Promise((resolve, reject) => {
    const { method, url } = exchange;
    if (exchange.cancellation.reason) throw exchange.cancellation.reason;
    const cancellation = new Cancellation();
    const stop = (reason: RelwayError): void => {
      cancellation.cancel(reason);
      fail(reason);
    };
    const unsubscribe = exchange.cancellation.onCancel(stop);
    const timer = startTimer(() => {
      const message = `${method} ${url} took longer than ${exchange.timeout} ms. If the server is slow, raise "timeout".`;
      stop(new RelwayError('TIMEOUT', message, { url }));
    }, exchange.timeout);
    const fail = (error: unknown): void => {
      stopTimer(timer);
      unsubscribe();
      reject(error);
    };
    next({ ...exchange, cancellation }).then((reply) => {
      stopTimer(timer);
      unsubscribe();
      resolve(reply);
    }, fail);
  });
