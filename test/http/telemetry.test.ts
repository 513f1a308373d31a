import { inspect } from 'node:util';
import { bearer, createClient, type Logger } from 'relway';
import { expect, test } from 'vitest';
import { connect, failure, listen } from '../support/client.js';
import { type Handler, hal, inTurn, links, serve, siren } from '../support/server.js';

test('events carry an id, the trail and timings, and stats count them', async () => {
  const { api, origin } = await connect({
    '/': links({ x: '/x' }, { 'cache-control': 'max-age=60' }),
    '/x': inTurn({ status: 503 }, hal({})),
  });
  const [requests, responses, errors] = [listen(api, 'request'), listen(api, 'response'), listen(api, 'error')];
  await api.follow('x');
  const error = await failure(api.follow('y'));

  const [root, first, second] = requests;
  expect(second).toEqual({ id: first!.id, method: 'GET', url: `${origin}/x`, trail: [{ rel: 'x' }], attempt: 2 });
  expect(root!.id).not.toBe(first!.id);
  const { wait, download, parse, total } = responses[2]!.timings;
  expect([wait > 0, download >= 0, parse > 0]).toEqual([true, true, true]);
  expect(wait + download + parse).toBeCloseTo(total);
  expect(errors.map((event) => event.error)).toEqual([error]);

  const { latency, ...counts } = api.stats();
  expect(counts).toMatchObject({ requests: 3, responses: 3, retries: 1, errors: 1, cache: { hit: 1, miss: 2 } });
  expect([latency.p50 > 0, latency.p50 <= latency.p99, latency.p99 === latency.max]).toEqual([true, true, true]);
});

test('Deprecation and Sunset are reported once for each URL', async () => {
  const { api } = await connect({ '*': hal({}, { deprecation: '@1', sunset: 'Tue, 01 Jan 2030 00:00:00 GMT' }) });
  const events = listen(api, 'deprecation');
  for (const path of ['/a', '/a', '/b']) expect((await api.go(path)).warnings).toMatchObject([{ code: 'DEPRECATED' }]);
  expect(events).toMatchObject([
    { deprecation: '@1', sunset: expect.stringContaining('2030') },
    { url: expect.stringContaining('/b') },
  ]);
});

test('a listener that throws breaks nothing, and one can leave', async () => {
  const { api } = await connect({ '/': hal({}) });
  const warnings = listen(api, 'warning');
  const leave = [api.on('request', () => JSON.parse('{')), api.on('response', () => Promise.reject(new Error('late')))];
  await api.root();
  for (const end of leave) end();
  await api.root();
  expect(warnings.map(({ code }) => code)).toEqual(['LISTENER_FAILED', 'LISTENER_FAILED']);
});

test('no secret reaches an event, a log line or an error, even when the server repeats it', async () => {
  const fields = [{ name: 'pin', type: 'password' }];
  const repeat: Handler = ({ url, body, headers }) =>
    hal({ message: `${url} ${body} ${headers.authorization} ${headers.cookie}` }, {}, 503);
  const { url } = await serve({
    '/': siren({ actions: ['GET', 'POST'].map((method) => ({ name: method, method, href: '/in', fields })) }),
    '/in': repeat,
  });
  const lines: unknown[] = [];
  const write = (...parts: unknown[]) => void lines.push(parts);
  const logger: Logger = { debug: write, info: write, warn: write, error: write };
  const api = createClient(url, {
    logger,
    retry: { delay: 1 },
    auth: bearer(() => 'token-hush'),
    headers: { cookie: 'id=cookie-hush' },
  });

  for (const name of ['GET', 'POST']) lines.push(await failure(api.root().submit(name, { pin: 'pin hush/é' })));
  lines.push(await failure(api.go('ftp://me:url-hush@api.test/?access_token=query-hush')), api, api.root());
  const printed = inspect(lines, { depth: null, maxArrayLength: null });
  expect(printed).toContain('retrying GET');
  expect(printed).not.toContain('hush');
});

test("a server's text cannot forge a log line through an error", async () => {
  const { api } = await connect({ '/': hal({ message: 'a\nb\u001b[2J' }, {}, 400) });
  expect((await failure(api.root())).message).toContain('a\\x0ab\\x1b[2J');
});
