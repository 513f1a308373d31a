import type { Dispatcher } from '../support/undici.js';
import { originOf } from '../support/url.js';
import { decompress } from './decompress.js';
import type { Exchange, Reply, Send } from './exchange.js';
import { type DispatchOptions, defaultDispatcher } from './transport-dispatcher.js';
import { ResponseHandler } from './transport-handler.js';
import { Upload } from './upload.js';

/** What a request in Node carries unless it sets them itself. A browser sets its own. */
export function withDefaultHeaders(headers: Exchange['headers']): Exchange['headers'] {
  // A range counts encoded bytes (RFC 9110 §14.1.2), and a part of a compressed body cannot be decoded.
  const codings = headers.range === undefined ? 'gzip, deflate, br' : 'identity';
  return { 'accept-encoding': codings, 'user-agent': 'relway', ...headers };
}

/** Uses `dispatch` rather than `request`, because it tells when a request really leaves and makes no stream. */
export function undiciTransport(dispatcher: Dispatcher | undefined, maxBytes: number): Send {
  return (exchange) =>
    new Promise((resolve, reject) => {
      const { method, url, cancellation } = exchange;
      if (cancellation.reason) throw cancellation.reason;
      const upload = Upload.of(exchange);
      const headers = withDefaultHeaders(exchange.headers);
      if (upload?.size !== undefined) headers['content-length'] = String(upload.size);

      const onReply = (reply: Reply): void =>
        resolve(reply.headers['content-encoding'] === undefined ? reply : decompress(exchange, reply, maxBytes));
      const handler = new ResponseHandler({ exchange, upload, maxBytes, onReply, onFailure: reject });
      const origin = originOf(url);
      const options = {
        origin,
        path: url.slice(origin.length),
        method,
        headers,
        body: upload ?? exchange.body ?? null,
        // The timeout layer keeps the time.
        headersTimeout: 0,
        bodyTimeout: 0,
        cancellation,
      };
      try {
        (dispatcher ?? defaultDispatcher()).dispatch(options as DispatchOptions, handler);
      } catch (error) {
        handler.onError(error as Error);
      }
    });
}
