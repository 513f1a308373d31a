import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { messageOf } from '../support/printable.js';
import { type Asset, readAssets } from './assets.js';
import { Explorer, type ExplorerSettings } from './explorer.js';
import { sendBody, streamBody } from './server/bodies.js';
import { answerCall } from './server/calls.js';
import { admit, Refusal, SECURITY_HEADERS } from './server/guard.js';

/** A running web explorer. */
export interface Ui {
  /** The page's address, with the token of this run. */
  url: string;
  /** Resolves once the server has stopped. */
  closed: Promise<unknown>;
  close(): Promise<void>;
}

interface Site {
  token: string;
  explorer: Explorer;
  assets: Map<string, Asset>;
}

async function serve(
  { token, explorer, assets }: Site,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const [path = '', search] = admit(request, token).split('?');
  const query = new URLSearchParams(search);
  const gone = new AbortController();
  response.once('close', () => response.writableEnded || gone.abort());
  const { signal } = gone;

  if (request.method === 'POST' && path.startsWith('api/')) {
    const json = await answerCall(explorer, { name: path.slice('api/'.length), request, signal });
    return void response.writeHead(200, { 'content-type': 'application/json' }).end(json);
  }
  if (request.method !== 'GET' && request.method !== 'HEAD') throw new Refusal(405, 'The method is not allowed here.');
  if (path === 'body') return sendBody(explorer, query, response);
  if (path === 'download') return streamBody(explorer, query, response, signal);
  const asset = assets.get(path || 'index.html');
  if (!asset) throw new Refusal(404, 'There is nothing at this address.');
  response.writeHead(200, { 'content-type': asset.type }).end(asset.bytes);
}

/** Serves the web explorer of one API on 127.0.0.1. Port 0 is a free one. */
export async function startUi(settings: ExplorerSettings, port = 0): Promise<Ui> {
  const assets = await readAssets();
  const explorer = new Explorer(settings);
  const site = { token: randomBytes(16).toString('hex'), explorer, assets };
  const server = createServer((request, response) => {
    for (const [name, value] of Object.entries(SECURITY_HEADERS)) response.setHeader(name, value);
    serve(site, request, response).catch((error: unknown) => {
      // A download that broke off must not look complete.
      if (response.headersSent) return void response.destroy();
      response.writeHead(error instanceof Refusal ? error.status : 502, {
        'content-type': 'text/plain; charset=utf-8',
      });
      response.end(explorer.walk.redact(messageOf(error)));
    });
  });
  const close = async (): Promise<void> => {
    server.close().closeAllConnections();
    await explorer.close();
  };
  await once(server.listen(port, '127.0.0.1'), 'listening').catch((error) => close().then(() => Promise.reject(error)));
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/${site.token}/`;
  return { url, closed: once(server, 'close'), close };
}
