import { once } from 'node:events';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { parseUrl } from '../../support/url.js';

const PATH = '/callback';

/** Where the browser returns to after a login (RFC 8252 §7.3). */
export interface Loopback {
  redirectUri: string;
  /** The first URL that the browser came back with. It rejects when the signal is aborted. */
  callback: Promise<URL>;
  /** Shows the text in the browser, if one came back, and stops listening. */
  close(text: string): Promise<void>;
}

/** Listens on 127.0.0.1 alone, and by address rather than as localhost (RFC 8252 §8.3). Port 0 is any free one. */
export async function listenOnLoopback(port: number, signal: AbortSignal): Promise<Loopback> {
  const server = createServer();
  await once(server.listen(port, '127.0.0.1'), 'listening').catch((cause: unknown) => {
    throw new Error(`port ${port} cannot be used (${(cause as NodeJS.ErrnoException).code}), and --port names another`);
  });
  const redirectUri = `http://127.0.0.1:${(server.address() as AddressInfo).port}${PATH}`;

  let browser: ServerResponse | undefined;
  const callback = new Promise<URL>((resolve, reject) => {
    signal.addEventListener('abort', () => reject(signal.reason));
    if (signal.aborted) reject(signal.reason);
    server.on('request', ({ url = '' }, response) => {
      const { pathname, search } = parseUrl(url, redirectUri) ?? {};
      // A request for an icon, or one with no answer in it, must not end the login.
      if (browser || pathname !== PATH || !search) return void response.writeHead(404).end();
      browser = response;
      resolve(new URL(search, redirectUri));
    });
  });

  async function close(text: string): Promise<void> {
    if (browser && !browser.closed) {
      browser.writeHead(200, { 'content-type': 'text/plain; charset=utf-8', 'cache-control': 'no-store' });
      await once(browser.end(`${text}\n`), 'close');
    }
    server.close().closeAllConnections();
  }
  return { redirectUri, callback, close };
}
