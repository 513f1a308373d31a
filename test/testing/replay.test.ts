import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { type Client, createClient } from 'relway';
import { startDemo } from 'relway/demo';
import { openRecording } from 'relway/testing';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { hal, inTurn, json, links, reset, serve, stall, typed } from '../support/server.js';
import { failureOf, record, replay, scratchFile } from './support.js';

const post = (api: Client, body: unknown, type?: string) => api.root().send({ method: 'POST', body, type });

async function createAndVote(api: Client) {
  const options = { wait: { interval: 1 }, idempotencyKey: true };
  const poll = await api.follow('questions').submit('create', { question: 'Tabs ☂?', choices: ['yes', 'no'] }, options);
  await poll.follow('choices', { where: { choice: 'yes' } }).submit('vote');
  const listed = [];
  for await (const question of api.follow('questions').items('questions')) listed.push(question.data);
  return listed;
}

test.each([
  ['undici', {}, ['urls-redirect', 'hidden-field', 'linked', 'json']],
  ['fetch', { fetch }, ['hal-forms', 'multipart', 'put']],
] as const)('a session recorded through %s replays on another port', async (_, transport, changes) => {
  const demo = await startDemo();
  for (const change of changes) demo.evolve(change);
  const { file, result } = await record(demo, createAndVote, transport);
  expect(result.at(-1)).toMatchObject({ question: 'Tabs ☂?', votes: 1 });
  expect(await createAndVote(await replay(file, 'http://localhost:1/'))).toEqual(result);
});

test('the file is HAR 1.2, with the trail of each request', async () => {
  const server = await serve({ '/': links({ item: '/item?a=1' }), '/item': json({ id: 1 }) });
  const { text, entries, file } = await record(server, (api) => api.follow('item'));
  expect(JSON.parse(text).log).toMatchObject({ version: '1.2', creator: { name: 'relway', version: /^\d/ } });
  const head = { httpVersion: 'HTTP/1.1', cookies: [], headers: expect.any(Array), headersSize: -1 };
  expect(entries[1]).toEqual({
    startedDateTime: expect.stringMatching(/^\d{4}-.*Z$/),
    time: entries[1].timings.wait,
    request: {
      ...head,
      method: 'GET',
      url: `${server.url}item?a=1`,
      queryString: [{ name: 'a', value: '1' }],
      bodySize: 0,
    },
    response: {
      ...head,
      status: 200,
      statusText: 'OK',
      bodySize: -1,
      redirectURL: '',
      content: { size: 8, mimeType: 'application/json', text: '{"id":1}' },
    },
    cache: {},
    timings: { send: 0, wait: expect.any(Number), receive: 0 },
    _relway: { version: 1, trail: [{ rel: 'item' }] },
  });
  expect(readdirSync(dirname(file))).toEqual(['traffic.har']);
});

describe('modes', () => {
  afterEach(() => vi.unstubAllEnvs());

  test.each([
    ['record', undefined, 'record'],
    ['live', undefined, 'live'],
    ['record', 'live', 'live'],
  ] as const)('RELWAY_MODE=%s with the option %s is %s', async (variable, mode, expected) => {
    vi.stubEnv('RELWAY_MODE', variable);
    const server = await serve({ '/': json({ live: true }) });
    const file = join(dirname(scratchFile()), 'new/folder/a.har');
    const recording = await openRecording(pathToFileURL(file), { mode });
    expect((await createClient(server.url, { middleware: recording.middleware }).root()).data).toEqual({ live: true });
    await recording.save();
    expect([recording.mode, existsSync(file)]).toEqual([expected, expected === 'record']);
  });

  test('the default is to replay, and to leave the file alone', async () => {
    vi.stubEnv('RELWAY_MODE', '');
    await expect(openRecording(scratchFile())).rejects.toThrow(/traffic\.har does not exist\. Record it first/);
    const { file, text } = await record(await serve({ '/': json({}) }), (api) => api.root());
    await (await openRecording(file)).save();
    expect(readFileSync(file, 'utf8')).toBe(text);
  });

  test('a wrong mode, option or path is named', async () => {
    vi.stubEnv('RELWAY_MODE', 'rec');
    await expect(openRecording('a.har')).rejects.toMatchObject({ code: 'INVALID_OPTION', option: 'RELWAY_MODE' });
    await expect(openRecording('a.har', { ignored: [] } as any)).rejects.toThrow(/Known: ignore/);
    const recording = await openRecording(join(scratchFile(''), 'a.har'), { mode: 'record' });
    await expect(recording.save()).rejects.toThrow(/a\.har cannot be written/);
  });
});

describe('bodies', () => {
  const bytes = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));

  test.each([
    ['binary', typed('image/png')(bytes)],
    ['big integers', json('{ "id": 12345678901234567890, "price": 1.10 }')],
    ['gzip', json(gzipSync('{"a":"é"}'), { 'content-encoding': 'gzip' })],
    ['a byte-order mark', json('\ufeff{"a":"é"}')],
    ['UTF-16', json(Buffer.from('{"a":"é"}', 'utf16le'))],
    ['Latin-1 that is also valid UTF-8', typed('application/json; charset=iso-8859-1')('{"a":"é"}')],
  ])('%s comes back byte for byte', async (_, answer) => {
    const server = await serve({ '/': answer });
    const read = async (api: Client) => {
      const root = await api.root();
      return [[...root.bytes()], root.data, root.headers.get('content-type')];
    };
    const { file, result } = await record(server, read);
    expect(await read(await replay(file, server.url))).toEqual(result);
  });

  test('an upload matches by its content, whatever its boundary', async () => {
    const server = await serve({ '/': json({ saved: true }) });
    const upload = (api: Client, content: Buffer) =>
      post(api, { note: 'é', scan: new File([content], 'a.bin') }, 'multipart/form-data');
    const { file } = await record(server, (api) => upload(api, bytes));
    const api = await replay(file, server.url);
    await expect(upload(api, bytes.subarray(1))).rejects.toThrow(/differs in the field "scan"/);
    expect((await upload(api, bytes)).data).toEqual({ saved: true });
  });

  test('JSON matches in any key order, but not with another type or last digit', async () => {
    const server = await serve({ '/': json({ saved: true }) });
    const { file } = await record(server, (api) => post(api, { id: 12345678901234567890n, n: 1, at: [{ time: 5 }] }));
    const api = await replay(file, server.url, {}, { ignore: ['time'] });
    const at = [{ time: 6 }];
    await expect(post(api, { id: 12345678901234567891n, n: 1, at })).rejects.toThrow(/differs in the field "id"\./);
    await expect(post(api, { id: 12345678901234567890n, n: '1', at })).rejects.toThrow(/differs in the field "n"\./);
    expect((await post(api, { at, n: 1, id: 12345678901234567890n })).status).toBe(200);
  });
});

describe('order', () => {
  const count = async (api: Client) => (await api.root()).data.count;
  const counts = (...values: number[]) => inTurn(...values.map((count) => json({ count })));

  test('equal reads get their answers in turn, and then the last again', async () => {
    const server = await serve({ '/': counts(1, 2) });
    const { file } = await record(server, async (api) => [await count(api), await count(api)]);
    const api = await replay(file, server.url);
    expect([await count(api), await count(api), await count(api)]).toEqual([1, 2, 2]);
  });

  test('2,000 answers for one URL come in their order', async () => {
    const { entries } = await record(await serve({ '/': json({ count: 0 }) }), count);
    const [{ request, response }] = entries;
    const numbers = Array.from({ length: 2000 }, (_, number) => number);
    const many = numbers.map((number) => ({
      request,
      response: {
        status: 200,
        headers: [],
        content: { mimeType: response.content.mimeType, text: `{"count":${number}}` },
      },
    }));
    const api = await replay(scratchFile(JSON.stringify({ log: { entries: many } })), request.url);
    const played = [];
    for (const _ of numbers) played.push(await count(api));
    expect(played).toEqual(numbers);
  });

  test('a read that is skipped this time does not hide what a write changed', async () => {
    const server = await serve({ 'GET /': counts(1, 1, 2), 'POST /': { status: 204 } });
    const { file } = await record(server, async (api) => [
      await count(api),
      await count(api),
      await post(api, {}),
      await count(api),
    ]);
    const api = await replay(file, server.url);
    await count(api);
    await post(api, {});
    expect(await count(api)).toBe(2);
  });

  test('concurrent requests each get their own answer, in whatever order they come', async () => {
    const server = await serve({ '/': ({ body, headers }) => json({ said: body || headers['accept-language'] }) });
    const ask = (api: Client, languages: string[]) =>
      Promise.all(
        languages.flatMap((language) => [
          post(api, language),
          api.root().get({ headers: { 'accept-language': language } }),
        ]),
      );
    const { file } = await record(server, (api) => ask(api, ['de', 'fr', 'it']));
    const answers = await ask(await replay(file, server.url), ['it', 'de', 'fr']);
    expect(answers.map(({ data }) => data.said)).toEqual(['it', 'it', 'de', 'de', 'fr', 'fr']);
  });

  test('a write is not replayed more often than it was recorded', async () => {
    const server = await serve({ '/': counts(1, 2) });
    const { file } = await record(server, async (api) => [await post(api, {}), await post(api, {})]);
    const api = await replay(file, server.url);
    expect([(await post(api, {})).data, (await post(api, {})).data]).toEqual([{ count: 1 }, { count: 2 }]);
    await expect(post(api, {})).rejects.toThrow(/recorded 2 times/);
  });

  test('a recorded 304 serves a client with a cache and one without', async () => {
    const server = await serve({
      '/': inTurn(json({ count: 1 }, { etag: '"a"', 'cache-control': 'no-cache' }), { status: 304 }),
    });
    const { file } = await record(server, async (api) => [await count(api), await count(api)]);
    for (const [cache, expected] of [
      [true, 304],
      [false, 200],
    ] as const) {
      const api = await replay(file, server.url, { cache });
      const statuses: number[] = [];
      api.on('response', ({ status }) => statuses.push(status));
      expect([await count(api), await count(api), statuses]).toEqual([1, 1, [200, expected]]);
    }
  });
});

describe('failures', () => {
  const retry = { limit: 3, delay: 0 };

  test('retries play back as they happened', async () => {
    const server = await serve({ '/': inTurn(reset, { status: 503 }, json({ up: true })) });
    const { file } = await record(server, (api) => api.root(), { retry });
    const api = await replay(file, server.url, { retry });
    const reasons: string[] = [];
    api.on('retry', ({ reason }) => reasons.push(reason));
    expect([(await api.root()).data, reasons]).toEqual([{ up: true }, ['NETWORK_ERROR', '503']]);
  });

  test.each([
    ['a timeout', stall, (api: Client) => api.root().get({ timeout: 20 }), { code: 'TIMEOUT' }],
    ['a lost reply to a write', reset, (api: Client) => post(api, {}), { code: 'NETWORK_ERROR', outcome: 'unknown' }],
  ])('%s is the same error again', async (_, fault, program, expected) => {
    const server = await serve({ '/': fault });
    const { file, result } = await record(server, (api) => failureOf(program(api)), { retry });
    expect(result).toMatchObject(expected);
    expect(await failureOf(program(await replay(file, server.url, { retry })))).toMatchObject(expected);
  });

  test.each([{}, { fetch }])('a write that timed out just before saving is in the file (%#)', async (transport) => {
    const server = await serve({ '/': stall });
    const write = (api: Client) => failureOf(api.root().send({ method: 'POST', timeout: 50 }));
    const { file, result } = await record(server, write, { ...transport, retry: false });
    const again = await write(await replay(file, server.url, { retry: false }));
    expect([result.code, again.code, again.outcome]).toEqual(['TIMEOUT', 'TIMEOUT', result.outcome]);
  });

  test('a request with no recording fails once, and says what is nearest', async () => {
    const server = await serve({ '/': links({ orders: '/orders{?page}', users: '/users' }), '/orders': json({}) });
    const { file } = await record(server, (api) => api.follow('orders', { params: { page: 1 } }));
    const api = await replay(file, server.url, { breaker: { threshold: 1 } });
    expect(await failureOf(api.follow('users'))).toMatchObject({
      code: 'NOT_RECORDED',
      message: expect.stringContaining(`${file} has no answer to GET ${server.url}users. Nearest there: GET /orders`),
      trail: [{ rel: 'users' }],
    });
    expect(api.stats()).toMatchObject({ requests: 2, retries: 0 });
    await expect(api.follow('orders', { params: { page: 2 } }).get()).rejects.toThrow(/the parameter "page"/);
    await expect(api.go('https://other.example/').get()).rejects.toThrow(`Nearest there: GET ${server.url}`);
    expect(await failureOf(post(api, {}))).toMatchObject({ code: 'NOT_RECORDED', outcome: 'not-sent' });
  });
});

test('on another port, links and redirects move along, and a second server stays apart', async () => {
  const other = await serve({ '/': json({ from: 'other' }) });
  const server = await serve({ 'PUT /new': { status: 204 }, '/new': json({ from: 'new' }) });
  server.routes['/'] = hal({ _links: { old: { href: `${server.url}old` }, other: { href: other.url } } });
  server.routes['/old'] = { status: 301, headers: { location: `${server.url}new` } };
  const program = async (api: Client) => {
    const moved = await api.follow('old');
    await moved.send({ method: 'PUT', type: 'text/uri-list', body: [moved.url] });
    return [moved.url, moved.data, (await api.follow('other')).data];
  };
  const { file } = await record(server, program);
  expect(await program(await replay(file, 'http://127.0.0.1:1/'))).toEqual([
    'http://127.0.0.1:1/new',
    { from: 'new' },
    { from: 'other' },
  ]);
});
