import { getEventListeners } from 'node:events';
import { constants, createServer as createHttp2Server } from 'node:http2';
import { type AddressInfo, createServer, type Server, type Socket } from 'node:net';
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { type ClientOptions, createClient } from 'relway';
import { getGlobalDispatcher, H2CClient, MockAgent, setGlobalDispatcher, fetch as undiciFetch } from 'undici';
import { describe, expect, onTestFinished, test } from 'vitest';
import { connect, failure, listen, TRANSPORTS } from '../support/client.js';
import { type Handler, hal, links, serve } from '../support/server.js';

const CSV = Array.from({ length: 5000 }, (_, i) => `${i},${i * i}`).join('\n');
const csv = (body: Uint8Array | string, coding: string, status = 200) => ({
  status,
  body,
  headers: { 'content-type': 'text/csv', 'content-encoding': coding },
});
const half = (bytes: Buffer) => bytes.subarray(0, bytes.length >> 1);

async function portOf(server: Server): Promise<number> {
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void server.close());
  return (server.address() as AddressInfo).port;
}

describe.each([
  ['gzip', half(gzipSync(CSV))],
  ['gzip', gzipSync(CSV).subarray(0, -4)],
  ['deflate', half(deflateSync(CSV))],
  ['deflate', half(deflateRawSync(CSV))],
  ['br', half(brotliCompressSync(CSV))],
  ['gzip, br', brotliCompressSync(half(gzipSync(CSV)))],
])('a part of a %s body (%#)', (coding, body) => {
  test.each([{}, { fetch }])('is an error (%#)', async (transport) => {
    const { api } = await connect({ '/': csv(body, coding) }, transport);
    expect(await failure(api.root())).toMatchObject({
      code: 'NETWORK_ERROR',
      message: expect.stringContaining('before its last block'),
    });
  });

  test('gives a warning through a custom fetch, which hides the fault', async () => {
    const { api } = await connect({ '/': csv(body, coding) }, TRANSPORTS[1]![1]);
    const warnings = listen(api, 'warning');
    await api.root();
    expect(warnings).toMatchObject([{ code: 'BAD_ENCODING', message: expect.stringContaining('incomplete') }]);
  });
});

test('a broken compressed body does not hide the status of a refusal', async () => {
  const { api } = await connect({ '/': csv(half(gzipSync(CSV)), 'gzip', 404) });
  expect((await failure(api.root())).status).toBe(404);
});

describe.each(TRANSPORTS)('over %s', (_, transport) => {
  test('an unknown coding warns', async () => {
    const { api } = await connect({ '/': csv(CSV, 'compress') }, transport);
    const warnings = listen(api, 'warning');
    await api.root();
    expect(warnings).toMatchObject([{ code: 'BAD_ENCODING', message: expect.stringContaining('"compress"') }]);
  });

  test('a 304 with the Content-Length of the document revalidates it', async () => {
    const handler: Handler = ({ headers }) =>
      headers['if-none-match'] ? { status: 304, headers: { 'content-length': '7' } } : hal({ n: 1 }, { etag: '"1"' });
    const { api } = await connect({ '/': handler }, transport);
    for (let i = 0; i < 7; i++) expect((await api.root().get()).data).toEqual({ n: 1 });
    expect(api.stats()).toMatchObject({ retries: 0, cache: { revalidated: 6 } });
  });

  test('a revalidation does not say no-cache', async () => {
    const { api, received } = await connect({ '/': hal({}, { etag: '"1"' }) }, transport);
    await api.root().get();
    await api.root().get();
    expect(received[1]?.headers['if-none-match']).toBe('"1"');
    expect(received[1]?.headers['cache-control'] ?? '').not.toContain('no-cache');
  });

  test('Set-Cookie headers stay apart', async () => {
    const cookies = ['a=1; Expires=Wed, 21 Oct 2099 07:28:00 GMT', 'b=2'];
    const { api } = await connect({ '/': hal({}, { 'set-cookie': cookies }) }, transport);
    expect((await api.root()).headers.getSetCookie()).toEqual(cookies);
  });

  test('a call leaves no listener on its signal', async () => {
    const { api } = await connect({ '/': hal({}) }, transport);
    const { signal } = new AbortController();
    await Promise.all(Array.from({ length: 20 }, () => api.root().get({ signal })));
    expect(getEventListeners(signal, 'abort')).toEqual([]);
  });

  test('a link to an unreachable, untrusted origin suggests rewrite', async () => {
    const internal = await serve({});
    const { api, close } = await connect({ '/': links({ orders: internal.url }) }, transport);
    await internal.close();
    expect(await failure(api.follow('orders'))).toMatchObject({
      remedy: 'rewrite',
      message: expect.stringContaining('"rewrite"'),
      summary: expect.stringMatching(/refused the connection \(ECONNREFUSED\)\.$/),
    });
    await close();
    expect((await failure(api.root())).remedy).toBeUndefined();
  });
});

test.each(['undici', 'fetch'])('an HTTP/2 stream that is cancelled half way is an error over %s', async (name) => {
  const server = createHttp2Server().on('stream', (stream) => {
    stream.on('error', () => {});
    stream.respond({ ':status': 200, 'content-length': 6, 'content-type': 'text/plain' });
    stream.write('abc', () => setTimeout(() => stream.close(constants.NGHTTP2_CANCEL), 20));
  });
  const origin = `http://127.0.0.1:${await portOf(server)}`;
  const dispatcher = new H2CClient(origin);
  onTestFinished(() => dispatcher.destroy());
  const viaFetch = (url: string, init: any) => undiciFetch(url, { ...init, dispatcher }) as Promise<any>;
  const transport: ClientOptions = name === 'fetch' ? { fetch: viaFetch } : { dispatcher };
  expect((await failure(createClient(origin, { ...transport, retry: false }).root())).code).toBe('NETWORK_ERROR');
});

test.each(['close', 'timeout'])('a stalled TLS handshake ends at %s', async (end) => {
  const sockets: Socket[] = [];
  const port = await portOf(createServer((socket) => sockets.push(socket.on('error', () => {}).resume())));
  const api = createClient(`https://127.0.0.1:${port}/`, { retry: false, timeout: end === 'close' ? 60_000 : 300 });
  const pending = failure(api.root().send({ method: 'POST' }));
  await expect.poll(() => sockets.length).toBe(1);
  if (end === 'close') await api.close();
  expect(await pending).toMatchObject({ code: end === 'close' ? 'ABORTED' : 'TIMEOUT', outcome: 'not-sent' });
  await expect.poll(() => sockets.map(({ destroyed }) => destroyed)).toEqual([true]);
});

test("the process's dispatcher is used once it has been set", async () => {
  const { api, origin } = await connect({ '/': hal({ from: 'server' }) });
  const [before, mock] = [getGlobalDispatcher(), new MockAgent()];
  onTestFinished(() => setGlobalDispatcher(before));
  const headers = { 'content-type': 'application/json' };
  mock.get(origin).intercept({ path: '/' }).reply(200, { from: 'mock' }, { headers });
  setGlobalDispatcher(mock);
  expect((await api.root()).data).toEqual({ from: 'mock' });
});
