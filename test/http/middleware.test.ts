import { type Middleware, RelwayError } from 'relway';
import { describe, expect, test } from 'vitest';
import { connect, failure, TRANSPORTS } from '../support/client.js';
import { hal, stall } from '../support/server.js';

const upload = () => ({ method: 'PUT', body: new Blob(['the upload']).stream() });
const empty = { status: 204, headers: {}, body: new Uint8Array() };

describe('a write that middleware sends by itself', () => {
  test('is sent once and is unknown when the timeout fires', async () => {
    const controller = new AbortController();
    const sent: Promise<unknown>[] = [];
    const middleware: Middleware = async ({ url, method }) => {
      sent.push(fetch(url, { method, signal: controller.signal }));
      await sent.at(-1);
      return empty;
    };
    const { api } = await connect({ '/': stall }, { middleware, timeout: 50 });
    const error = await failure(api.root().send({ method: 'POST' }));
    controller.abort();
    expect([error.code, error.outcome, sent.length]).toEqual(['TIMEOUT', 'unknown', 1]);
  });

  test.each([
    [new TypeError('fetch failed'), 'unknown', 1],
    [new RelwayError('NETWORK_ERROR', 'Lost.'), 'unknown', 1],
    [new RelwayError('NETWORK_ERROR', 'Refused.', { outcome: 'not-sent' }), 'not-sent', 3],
    [new RelwayError('INVALID_LINK', 'Not allowed.'), 'not-sent', 1],
  ])('and fails with %s is %s after %i attempts', async (error, outcome, attempts) => {
    const { api } = await connect({}, { middleware: () => Promise.reject(error) });
    expect([(await failure(api.root().send({ method: 'POST' }))).outcome, api.stats().requests]).toEqual([
      outcome,
      attempts,
    ]);
  });
});

describe.each(TRANSPORTS)('over %s', (_, transport) => {
  test('a write that middleware passes on to a closed port is not sent', async () => {
    const pass: Middleware = (request, next) => next(request);
    const { api, close } = await connect({}, { ...transport, middleware: [pass, pass] });
    await close();
    expect((await failure(api.root().send({ method: 'POST' }))).outcome).toBe('not-sent');
  });

  test.each<[string, Middleware]>([
    ['passes it on', (request, next) => next({ ...request })],
    ['knows nothing of streams', ({ method, url, headers, body }, next) => next({ method, url, headers, body })],
    ['pipes it', (request, next) => next({ ...request, stream: request.stream?.pipeThrough(new TransformStream()) })],
    ['buffers it', async (request, next) => next({ ...request, body: await new Response(request.stream).text() })],
  ])('a streamed upload arrives through middleware that %s', async (_, middleware) => {
    const { api, received } = await connect({ '/': empty }, { ...transport, middleware });
    await api.root().send(upload());
    expect(received.map(({ body }) => body)).toEqual(['the upload']);
  });

  test.each<[string, Middleware]>([
    ['sets a body beside it', (request, next) => next({ ...request, body: String(request.body ?? '') })],
    ['answers without reading it', () => empty],
    [
      'reads it and passes it on',
      async (request, next) => {
        for await (const _ of request.stream!);
        return next(request);
      },
    ],
  ])('a streamed upload fails through middleware that %s', async (_, middleware) => {
    const { api, received } = await connect({ '/': empty }, { ...transport, middleware });
    expect(await failure(api.root().send(upload()))).toMatchObject({ code: 'INVALID_OPTION', option: 'middleware' });
    expect(received).toEqual([]);
  });

  test.each<[string, Middleware, string]>([
    [
      'rebuilds the response',
      (request, next) => next(request).then(({ status, headers, body }) => ({ status, headers, body })),
      '{"n":1}',
    ],
    ['answers by itself', () => ({ ...empty, status: 200, body: Buffer.from('own') }), 'own'],
  ])('a download streams through middleware that %s', async (_, middleware, text) => {
    const { api } = await connect({ '/': hal({ n: 1 }) }, { ...transport, middleware });
    expect(await (await api.root().stream()).text()).toBe(text);
  });

  test('downloads are neither shared nor cached', async () => {
    const { api, log } = await connect({ '/': hal({}, { 'cache-control': 'max-age=60' }) }, transport);
    await api.root();
    const texts = await Promise.all([1, 2].map(async () => (await api.root().stream()).text()));
    expect([texts, log().length, (await api.root()).data]).toEqual([['{}', '{}'], 3, {}]);
  });
});
