import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { createClient, RelwayError } from 'relway';
import { MockAgent } from 'undici';
import { describe, expect, test } from 'vitest';
import { connect, failure, TRANSPORTS } from '../support/client.js';
import { type Handler, hal, links, reset, serve, stall } from '../support/server.js';

const TEXT = '{"name":"café €"}';
const JSON_TYPE = 'application/json';
const utf16 = (text: string) => Buffer.from(text, 'utf16le');

describe.each(TRANSPORTS)('over %s', (_, transport) => {
  test.each([
    ['a byte-order mark', Buffer.from(`\ufeff${TEXT}`), `${JSON_TYPE}; charset=iso-8859-1`, ''],
    ['windows-1252', Buffer.from(TEXT.replace('€', '\x80'), 'latin1'), `${JSON_TYPE}; charset="ISO-8859-1"`, ''],
    ['UTF-16LE', utf16(`\ufeff${TEXT}`), JSON_TYPE, ''],
    ['UTF-16BE with no mark', utf16(TEXT).swap16(), `${JSON_TYPE}; charset=utf-16`, ''],
    ['an unknown charset', TEXT, 'Application/JSON; charset=nonsense', ''],
    ['gzip', gzipSync(TEXT), JSON_TYPE, 'GZIP'],
    ['deflate', deflateSync(TEXT), JSON_TYPE, 'deflate'],
    ['raw deflate', deflateRawSync(TEXT), JSON_TYPE, 'deflate'],
    ['brotli', brotliCompressSync(TEXT), JSON_TYPE, 'br'],
    ['two codings', brotliCompressSync(gzipSync(TEXT)), JSON_TYPE, 'gzip, br'],
  ])('%s reads like plain UTF-8', async (_, body, type, encoding) => {
    const { api } = await connect(
      { '/': { body, headers: { 'content-type': type, 'content-encoding': encoding || 'identity' } } },
      transport,
    );
    expect((await api.root()).data).toEqual({ name: 'café €' });
  });

  test('a body that is not what its coding says is malformed', async () => {
    const { api } = await connect({ '/': hal('not gzip', { 'content-encoding': 'gzip' }) }, transport);
    expect((await failure(api.root())).code).toBe('MALFORMED_DOCUMENT');
  });

  test('response headers keep any name', async () => {
    const { api } = await connect({ '/': hal({}, { Constructor: 'a', 'X-Twice': ['b', 'c'] }) }, transport);
    const { headers } = await api.root();
    expect([headers.get('constructor'), headers.get('x-twice')]).toEqual(['a', 'b, c']);
  });

  test('links resolve against the URL after redirects', async () => {
    const { api, origin } = await connect(
      {
        '/old': { status: 301, headers: { location: '/v2/new/' } },
        '/v2/new/': links({ kid: 'kid' }),
        '/v2/new/kid': hal({}),
      },
      transport,
    );
    expect([(await api.go('/old')).url, (await api.go('/old').follow('kid')).url]).toEqual([
      `${origin}/v2/new/`,
      `${origin}/v2/new/kid`,
    ]);
  });

  test('a redirect loop ends at the limit, and one to another scheme is refused', async () => {
    const to = (location: string) => ({ status: 302, headers: { location } });
    const { api, log } = await connect({ '/': to('/'), '/file': to('file:///nothing') }, transport);
    expect(await failure(api.root())).toMatchObject({ code: 'LIMIT_EXCEEDED', option: 'limits.redirects' });
    expect(log()).toHaveLength(21);
    expect((await failure(api.go('/file'))).code).toBe('INVALID_LINK');
  });

  const flood: Handler = (_, response) => {
    const more = (error?: Error | null) => error || response.write(Buffer.alloc(65_536), more);
    more();
    return undefined;
  };
  test.each([
    ['endless', flood],
    ['compressed', hal(gzipSync(Buffer.alloc(2_000_000)), { 'content-encoding': 'gzip' })],
  ])('a body that is %s ends at the size limit', async (_, answer) => {
    const { api, log } = await connect({ '/': answer }, { ...transport, limits: { bodyBytes: 100_000 } });
    expect(await failure(api.root())).toMatchObject({ code: 'LIMIT_EXCEEDED', option: 'limits.bodyBytes' });
    expect(log()).toHaveLength(1);
  });

  const trickle: Handler = (_, response) => void response.writeHead(200).write('{');
  test.each([
    ['headers', stall],
    ['body', trickle],
  ])('the timeout covers the %s', async (_, answer) => {
    const { api } = await connect({ '/': answer }, { ...transport, retry: false });
    expect((await failure(api.root().get({ timeout: 30 }))).code).toBe('TIMEOUT');
  });

  test('a truncated body is a network error', async () => {
    const cut: Handler = (_, response) =>
      void response.writeHead(200, { 'content-length': 99 }).write('{}', () => response.destroy());
    const { api } = await connect({ '/': cut }, transport);
    expect((await failure(api.root())).code).toBe('NETWORK_ERROR');
  });

  test('https to a plain port says so', async () => {
    const { url } = await serve({});
    const api = createClient(url.replace('http', 'https'), { retry: false, ...transport });
    expect((await failure(api.root())).message).toContain('does not speak TLS');
  });

  test('a refused connection says so, and the write was not sent', async () => {
    const { api, close } = await connect({}, transport);
    await close();
    expect(await failure(api.root().send({ method: 'POST' }))).toMatchObject({
      code: 'NETWORK_ERROR',
      outcome: 'not-sent',
      message: expect.stringContaining('ECONNREFUSED'),
    });
  });

  test('a signal ends the call and its connection', async () => {
    const controller = new AbortController();
    let isClosed = false;
    const hang: Handler = (_, response) => {
      response.on('close', () => {
        isClosed = true;
      });
      controller.abort('enough');
      return undefined;
    };
    const { api, log } = await connect({ '/': hang }, transport);
    expect(await failure(api.root().get({ signal: controller.signal }))).toMatchObject({
      code: 'ABORTED',
      cause: 'enough',
    });
    expect((await failure(api.root().send({ method: 'POST', signal: controller.signal }))).outcome).toBe('not-sent');
    await expect.poll(() => isClosed).toBe(true);
    expect(log()).toHaveLength(1);
  });

  test('close ends pending work', async () => {
    const { api, log } = await connect({ '/': stall }, transport);
    const pending = failure(api.root());
    await expect.poll(log).toHaveLength(1);
    await api.close();
    expect((await pending).code).toBe('ABORTED');
  });

  test("a call's headers outrank the client's, and conditions go with its last request", async () => {
    const { api, received } = await connect(
      { '*': links({ x: '/x' }) },
      { ...transport, headers: { Accept: 'text/x', 'X-A': 'client' } },
    );
    await api.follow('x').get({ headers: new Headers({ 'x-a': 'call', 'if-match': '"1"' }) });
    expect(received.map(({ headers }) => [headers.accept, headers['x-a'], headers['if-match']])).toEqual([
      ['text/x', 'call', undefined],
      ['text/x', 'call', '"1"'],
    ]);
  });

  test('a header value cannot become another header', async () => {
    const { api, log } = await connect({}, transport);
    expect([(await failure(api.root().get({ headers: { 'x-a': 'a\r\nx-b: b' } }))).code, log()]).toEqual([
      'INVALID_OPTION',
      [],
    ]);
  });

  test.each(['content-length', 'transfer-encoding', 'upgrade', 'expect', 'keep-alive'])(
    '%s belongs to the transport',
    async (name) => {
      const { api, log } = await connect({}, transport);
      expect([
        (await failure(api.root().send({ method: 'POST', body: 'abc', headers: { [name]: '1' } }))).code,
        log(),
      ]).toEqual(['INVALID_OPTION', []]);
    },
  );

  test('middleware wraps each attempt, outermost first', async () => {
    const { url, received } = await serve({ '/': { status: 503 } });
    const tag = (name: string) => (request: any, next: any) =>
      next({ ...request, headers: { ...request.headers, via: `${request.headers.via ?? request.attempt} ${name}` } });
    await failure(
      createClient(url, { ...transport, retry: { limit: 1, delay: 1 }, middleware: [tag('a'), tag('b')] }).root(),
    );
    expect(received.map(({ headers }) => headers.via)).toEqual(['1 a b', '2 a b']);
  });
});

test.each([() => JSON.parse('{'), () => 'no response'])('broken middleware is named', async (middleware) => {
  expect(await failure(createClient('http://api.test', { middleware }).root())).toMatchObject({
    code: 'INVALID_OPTION',
    option: 'middleware',
  });
});

test("middleware learns a failed write's outcome from next, and can state its own", async () => {
  const seen: unknown[] = [];
  const watch = (request: any, next: any) =>
    next(request).catch((error: any) => Promise.reject(seen.push(error.outcome) && error));
  const { api } = await connect({ '/': reset }, { middleware: watch });
  await failure(api.root().send({ method: 'POST' }));
  expect(seen).toEqual(['unknown']);

  const middleware = () => Promise.reject(new RelwayError('NETWORK_ERROR', 'Lost.', { outcome: 'unknown' }));
  const own = createClient('http://api.test', { middleware });
  expect([(await failure(own.root().send({ method: 'POST' }))).outcome, own.stats().requests]).toEqual(['unknown', 1]);
});

test("undici's MockAgent works as the dispatcher", async () => {
  const dispatcher = new MockAgent();
  dispatcher.disableNetConnect();
  dispatcher.get('http://api.test').intercept({ path: '/', method: 'POST', body: '{"a":1}' }).reply(200, { n: 1 });
  const api = createClient('http://api.test', { dispatcher, retry: false });
  expect((await api.root().send({ method: 'POST', body: { a: 1 } })).data).toEqual({ n: 1 });
  expect((await failure(api.root())).code).toBe('NETWORK_ERROR');
});
