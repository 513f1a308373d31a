import { createHash, randomBytes } from 'node:crypto';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { brotliCompressSync, deflateRawSync, gzipSync } from 'node:zlib';
import { bearer, createClient } from 'relway';
import { describe, expect, onTestFinished, test } from 'vitest';
import { connect, failure, listen, TRANSPORTS } from '../support/client.js';
import { type Handler, hal, inTurn, reset } from '../support/server.js';

const BYTES = randomBytes(1_500_000);
const digest = (bytes: Uint8Array | ArrayBuffer) => createHash('sha1').update(new Uint8Array(bytes)).digest('hex');

/** Writes for as long as the client takes it, and says how much that was and whether the socket has closed. */
function endless() {
  const state = { written: 0, isClosed: false };
  const handler: Handler = (_, response) => {
    response.on('close', () => Object.assign(state, { isClosed: true }));
    const more = (error?: Error | null) => {
      state.written += 65_536;
      if (!error) response.write(BYTES.subarray(0, 65_536), more);
    };
    more();
    return undefined;
  };
  return { state, handler };
}

function streamOf(chunks: unknown[], pause = 0) {
  const rest = [...chunks];
  return new ReadableStream(
    {
      async pull(controller) {
        if (pause) await sleep(pause);
        const chunk = rest.shift();
        if (chunk instanceof Error) controller.error(chunk);
        else if (chunk === undefined) controller.close();
        else controller.enqueue(chunk);
      },
    },
    { highWaterMark: 0 },
  );
}

describe.each(TRANSPORTS)('a download over %s', (_, transport) => {
  test.each([
    ['identity', BYTES],
    ['gzip', gzipSync(BYTES)],
    ['deflate', deflateRawSync(BYTES)],
    ['gzip, br', brotliCompressSync(gzipSync(BYTES), { params: { 1: 1 } })],
  ])('in %s arrives whole, beyond the size limit', async (coding, body) => {
    const answer = { body, headers: { 'content-encoding': coding } };
    const { api } = await connect({ '/': answer }, { ...transport, limits: { bodyBytes: 1000 } });
    expect(digest(await (await api.root().stream()).arrayBuffer())).toBe(digest(BYTES));
  });

  test('waits for its reader without timing out, and frees the socket when cancelled', async () => {
    const { state, handler } = endless();
    const { api } = await connect({ '/': handler }, { ...transport, timeout: 400 });
    const reader = (await api.root().stream()).body!.getReader();
    await reader.read();
    await sleep(500);
    expect(state.written).toBeLessThan(32_000_000);
    expect((await reader.read()).done).toBe(false);
    await reader.cancel();
    await expect.poll(() => state.isClosed).toBe(true);
  });

  test('that ends with its connection while the reader is behind is whole', async () => {
    const head = 'HTTP/1.1 200 OK\r\nconnection: close\r\n\r\n';
    for (const size of [262_144, 300_000]) {
      const body = BYTES.subarray(0, size);
      const untilClose: Handler = (_, response) => void response.socket?.end(Buffer.concat([Buffer.from(head), body]));
      const { api } = await connect({ '/': untilClose }, transport);
      const response = await api.root().stream();
      await sleep(50);
      expect(digest(await response.arrayBuffer())).toBe(digest(body));
    }
  });

  test('may take longer than the timeout, but may not fall silent for that long', async () => {
    const drip: Handler = async (_, response) => {
      for (let i = 0; i < 6; i++) await sleep(response.write('x') ? 100 : 0);
      return undefined;
    };
    const { api } = await connect({ '/': drip }, { ...transport, timeout: 400 });
    let received = 0;
    const error = await failure(async () => {
      for await (const chunk of (await api.root().stream()).body!) received += chunk.length;
    });
    expect([error.code, received]).toEqual(['TIMEOUT', 6]);
  });

  test('that is cut fails its reader', async () => {
    let sending!: ServerResponse;
    const half: Handler = (_, response) => {
      sending = response.writeHead(200, { 'content-length': 6 });
      return void response.write('abc');
    };
    const { api } = await connect({ '/': half }, transport);
    const response = await api.root().stream();
    sending.destroy();
    expect((await failure(response.text())).code).toBe('NETWORK_ERROR');
  });

  test('ends when the client is closed', async () => {
    const { state, handler } = endless();
    const { api } = await connect({ '/': handler }, transport);
    const response = await api.root().stream();
    await api.close();
    await expect.poll(() => state.isClosed).toBe(true);
    expect((await failure(response.text())).code).toBe('ABORTED');
  });

  test('is retried and redirected like any read', async () => {
    const moved = { status: 302, headers: { location: '/file' } };
    const { api } = await connect({ '/': inTurn({ status: 503 }, moved), '/file': { body: 'abc' } }, transport);
    expect(await (await api.root().stream()).text()).toBe('abc');
  });
});

test.each([
  ['gzip', gzipSync(BYTES)],
  ['br', brotliCompressSync(BYTES, { params: { 1: 1 } })],
])('half of a %s download fails its reader', async (coding, whole) => {
  const { api } = await connect({ '/': { body: whole.subarray(0, 700_000), headers: { 'content-encoding': coding } } });
  expect((await failure((await api.root().stream()).arrayBuffer())).code).toBe('NETWORK_ERROR');
});

describe.each(TRANSPORTS)('an upload over %s', (_, transport) => {
  const put = (body: unknown) => ({ method: 'PUT', body, type: 'application/octet-stream' });

  test('of a Blob has a length, and is sent again whole after a failure', async () => {
    const { api, received } = await connect({ '/': inTurn({ status: 503 }, hal({})) }, transport);
    expect((await api.root().send(put(new Blob([BYTES])))).warnings).toEqual([]);
    const seen = received.map(({ headers, bytes }) => [headers['content-length'], digest(bytes)]);
    expect(seen).toEqual(Array(2).fill(['1500000', digest(BYTES)]));
  });

  test('of a stream may take longer than the timeout', async () => {
    const { api, received } = await connect({ '/': hal({}) }, { ...transport, timeout: 400 });
    await api.root().send(
      put(
        streamOf(
          [...'abcdef'].map((text) => Buffer.from(text)),
          100,
        ),
      ),
    );
    expect(received[0]?.body).toBe('abcdef');
  });

  test.each([reset, { status: 503 }])('of a stream is not repeated, even with a key (%#)', async (answer) => {
    const { api, log } = await connect({ '/': answer }, transport);
    const error = await failure(api.root().send({ ...put(streamOf([BYTES])), idempotencyKey: true }));
    expect([error.outcome, error.option, log()]).toEqual(['unknown', undefined, ['PUT /']]);
  });

  test.each([{ status: 307, headers: { location: '/next' } }, { status: 401 }])(
    'of a stream says that it cannot be sent again after a $status',
    async (answer) => {
      const auth = bearer(() => crypto.randomUUID());
      const { api, log } = await connect({ '/': answer, '/next': hal({}) }, { ...transport, auth });
      const error = await failure(api.root().send(put(streamOf([BYTES]))));
      expect(error).toMatchObject({ outcome: 'rejected', message: expect.stringContaining('sent only once') });
      expect(log()).toEqual(['PUT /']);
    },
  );

  test.each([
    [new Error('disk gone'), 'disk gone'],
    [{ not: 'bytes' }, 'neither bytes nor text'],
  ])('whose source fails names the cause, and never ends as if whole (%#)', async (bad, cause) => {
    const { api, received } = await connect({ '/': hal({}) }, transport);
    const error = await failure(api.root().send(put(streamOf([BYTES, bad]))));
    expect(error).toMatchObject({ code: 'INVALID_OPTION', message: expect.stringContaining(cause) });
    expect(received.filter(({ bytes }) => bytes.length > 0)).toEqual([]);
  });

  test('that the server answers early warns, and releases its source', async () => {
    const server = createServer((_, response) => response.writeHead(204).end()).listen(0, '127.0.0.1');
    onTestFinished(() => server.close().closeAllConnections());
    await new Promise((resolve) => server.once('listening', resolve));
    const api = createClient(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`, transport);
    const warnings = listen(api, 'warning');
    let isCancelled = false;
    const unfinished = new ReadableStream({
      start: (controller) => controller.enqueue(Buffer.from('abc')),
      cancel() {
        isCancelled = true;
      },
    });
    await api.root().send(put(unfinished));
    expect([warnings.map(({ code }) => code), isCancelled]).toEqual([['UNCERTAIN_WRITE'], true]);
  });
});
