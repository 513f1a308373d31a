import { createServer as createHttpServer, type RequestListener } from 'node:http';
import { createServer as createHttpsServer } from 'node:https';
import type { TLSSocket } from 'node:tls';
import { gzipSync } from 'node:zlib';
import { createProxy } from 'proxy';
import { bearer, createClient } from 'relway';
import { Agent, type Dispatcher, ProxyAgent } from 'undici';
import { afterAll, beforeAll, beforeEach, describe, expect, onTestFinished, test } from 'vitest';
import { makeCertificates } from '../servers/certificates.js';
import { listen } from '../servers/listen.js';
import type { Server } from '../servers/process.js';

const PROXY_LOGIN = `Basic ${btoa('proxy-user:proxy-password')}`;

const { ca, server: serverIdentity, client: clientIdentity } = makeCertificates();
let secure: Server;
let plain: Server;
let proxy: Server;
let served: string[];
let proxied: { target: string; authorization?: string }[];

/** An API that redirects and compresses, and tells who it thinks is calling. */
const account: RequestListener = ({ method, url, headers, socket }, response) => {
  served.push(`${method} ${url}`);
  if (url === '/old') return void response.writeHead(308, { location: '/account' }).end();
  const document = {
    certificate: (socket as TLSSocket).getPeerCertificate?.().subject.CN,
    authorization: headers.authorization,
    proxyAuthorization: headers['proxy-authorization'],
    _links: { account: { href: '/old' } },
    _templates: { pay: { method: 'POST', target: '/payments' } },
  };
  response.writeHead(200, { 'content-type': 'application/prs.hal-forms+json', 'content-encoding': 'gzip' });
  response.end(gzipSync(JSON.stringify(document)));
};

beforeAll(async () => {
  secure = await listen(createHttpsServer({ ...serverIdentity, ca, requestCert: true }, account), 'https');
  plain = await listen(createHttpServer(account));
  const server = createProxy();
  server.authenticate = ({ method, url, headers }) => {
    proxied.push({ target: `${method} ${url}`, authorization: headers.authorization });
    return headers['proxy-authorization'] === PROXY_LOGIN;
  };
  proxy = await listen(server);
});
beforeEach(() => {
  served = [];
  proxied = [];
});
afterAll(() => Promise.all([secure?.close(), plain?.close(), proxy?.close()]));

function clientOf(server: Server, dispatcher: Dispatcher) {
  onTestFinished(() => dispatcher.destroy());
  return createClient(server.url, { dispatcher, auth: bearer('api-token'), retry: false });
}

describe('TLS with a private CA', () => {
  test('a client certificate identifies each hop, and a write', async () => {
    const api = clientOf(secure, new Agent({ connect: { ca, ...clientIdentity } }));
    expect((await api.follow('account').submit('pay')).data).toEqual({
      certificate: 'billing',
      authorization: 'Bearer api-token',
    });
    expect(served).toEqual(['GET /', 'GET /old', 'GET /account', 'POST /payments']);
  });

  test('a server that the client does not trust gets no request, and the error says why', async () => {
    const api = clientOf(secure, new Agent({ connect: clientIdentity }));
    await expect(api.go('/payments').send({ method: 'POST', body: {} })).rejects.toMatchObject({
      code: 'NETWORK_ERROR',
      outcome: 'not-sent',
      message: expect.stringMatching(/certificate/),
    });
    expect(served).toEqual([]);
  });

  test('a client with no certificate is refused', async () => {
    const api = clientOf(secure, new Agent({ connect: { ca } }));
    await expect(api.root().get()).rejects.toMatchObject({ code: 'NETWORK_ERROR' });
    expect(served).toEqual([]);
  });

  test("closing the client leaves the user's dispatcher open", async () => {
    const dispatcher = new Agent({ connect: { ca, ...clientIdentity } });
    const first = clientOf(secure, dispatcher);
    await first.root();
    await first.close();
    expect((await clientOf(secure, dispatcher).root()).data.certificate).toBe('billing');
  });
});

describe('a proxy', () => {
  const via = (options = {}) =>
    new ProxyAgent({ uri: proxy.url, token: PROXY_LOGIN, requestTls: { ca, ...clientIdentity }, ...options });

  test("tunnels TLS, and neither side sees the other's credential", async () => {
    expect((await clientOf(secure, via()).follow('account').submit('pay')).data).toEqual({
      certificate: 'billing',
      authorization: 'Bearer api-token',
    });
    expect(proxied).not.toEqual([]);
    for (const request of proxied) expect(request).toEqual({ target: `CONNECT ${new URL(secure.url).host}` });
  });

  test('forwards plain HTTP, redirects and writes included', async () => {
    const paid = await clientOf(plain, via({ proxyTunnel: false }))
      .follow('account')
      .submit('pay');
    expect(paid.data).toEqual({ authorization: 'Bearer api-token' });
    expect(proxied.map(({ target }) => target)).toEqual([
      `GET ${plain.url}`,
      `GET ${plain.url}old`,
      `GET ${plain.url}account`,
      `POST ${plain.url}payments`,
    ]);
  });

  test('that refuses the login is named in the error, and is not bypassed', async () => {
    const api = clientOf(secure, via({ token: `Basic ${btoa('proxy-user:wrong')}` }));
    await expect(api.go('/payments').send({ method: 'POST', body: {} })).rejects.toMatchObject({
      code: 'NETWORK_ERROR',
      outcome: 'not-sent',
      message: expect.stringMatching(/proxy.*407/i),
    });
    expect(served).toEqual([]);
  });
});
